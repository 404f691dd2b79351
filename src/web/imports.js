// What page.cpp calls. Emscripten links this file as a library; the functions are in page.js and files.js.
addToLibrary({
    page_pick_files: () => pickFiles(),
    page_download: (path) => download(UTF8ToString(path)),
    page_say: (text) => void (document.getElementById('status').textContent = UTF8ToString(text)),
    // The clipboard is closed to a page that is not served securely. Pasting inside the window still works.
    page_copy: (text) => void navigator.clipboard?.writeText(UTF8ToString(text)).catch(() => {}),
    page_set_link: (words) => setLink(UTF8ToString(words)),
});
