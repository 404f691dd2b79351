// The page's files. They are in memory, each with a copy in IndexedDB. Emscripten's IDBFS would not do: it stores the
// whole tree at once, so one tab would delete what another had saved.
const FILES = '/files/';
const MOST_FILES = 1000, MOST_BYTES = 16 << 20;
const isRecoveryCopy = (path) => path.endsWith('.edits') && !path.startsWith(FILES);
const folderOf = (path) => path.slice(0, path.lastIndexOf('/') + 1);

let database;

const resultOf = (request) => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
});

function changeStore(change) {
    const complainOf = (error) => complain(`This browser will not keep your work, so save it: ${error.message}`);
    try {
        const transaction = database.transaction('files', 'readwrite');
        transaction.onabort = () => complainOf(transaction.error);
        change(transaction.objectStore('files'));
        transaction.commit();  // now, since the page may be about to go
    } catch (error) {
        complainOf(database ? error : new Error('its storage is turned off'));
    }
}

function writeFile(path, bytes) {
    FS.mkdirTree(folderOf(path));
    FS.writeFile(path, bytes);
}

// A tab locks the folder of its recovery copies, so that other tabs do not take them for abandoned.
function claimRecovery(folder) {
    if (!database || sessionStorage.recovery === folder) return;
    sessionStorage.recovery = folder;
    navigator.locks?.request(folder, () => new Promise(() => {}));
}

// To the other tabs, a file that this one keeps has changed on disk.
const otherTabs = new BroadcastChannel('phi2 files');

function keepFile(path) {
    const file = { path, bytes: FS.readFile(path), time: Date.now() };
    isRecoveryCopy(path) ? claimRecovery(folderOf(path)) : otherTabs.postMessage(file);
    changeStore((store) => store.put(file));
}

function download(path) {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([FS.readFile(path)], { type: 'application/octet-stream' }));
    link.download = path.slice(folderOf(path).length);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// phi2 writes each file under another name first, so a rename is a save.
function followSaves() {
    const { rename, unlink } = FS;
    FS.rename = (from, to) => {
        rename(from, to);
        const path = FS.lookupPath(to).path;
        if (!path.endsWith('.vcd')) keepFile(path);  // large, and of no use to phi2
        // Notes are saved at each change, so they are downloaded only on request.
        if (path.startsWith(FILES) ? !path.endsWith('.notes') : !path.startsWith(ENV.HOME + '/.')) download(path);
    };
    FS.unlink = (path) => {
        unlink(path);
        if (isRecoveryCopy(path)) changeStore((store) => store.delete(path));
    };
}

// After a reload, returns the folder of the recovery copies that this tab had, if any. After a link, the user is asked.
async function restoreFiles() {
    FS.mkdirTree(FILES);
    FS.chdir(FILES);
    followSaves();
    otherTabs.onmessage = ({ data }) => writeFile(data.path, data.bytes);
    try {
        const own = sessionStorage.recovery ?? '';
        const opening = indexedDB.open('phi2', 1);
        opening.onupgradeneeded = () => opening.result.createObjectStore('files', { keyPath: 'path' });
        database = await resultOf(opening);
        const inUse = ((await navigator.locks?.query())?.held ?? []).map((lock) => lock.name);
        for (const { path, bytes, time } of await resultOf(database.transaction('files').objectStore('files').getAll())) {
            if (folderOf(path) !== own && inUse.includes(folderOf(path))) continue;
            writeFile(path, bytes);
            FS.utime(path, time, time);
        }
        return performance.getEntriesByType('navigation')[0]?.type === 'navigate' ? '' : own;
    } catch {
        return '';  // changeStore() says so, when there is something to lose
    }
}

// Takes pairs of a path and a File.
async function takeFiles(found, picked) {
    try {
        const paths = [];
        for await (const [name, file] of found) {
            if (file.size > MOST_BYTES) throw new Error(`${name} is over the limit of ${MOST_BYTES >> 20} MiB`);
            if (paths.length === MOST_FILES) throw new Error(`there are over ${MOST_FILES} files`);
            const path = FILES + name.replaceAll('\n', ' '), bytes = new Uint8Array(await file.arrayBuffer());
            paths.push(path);
            const losesNotes = path.endsWith('.notes') && FS.analyzePath(path).exists && indexedDB.cmp(FS.readFile(path), bytes);
            if (losesNotes && !confirm(`Replace the ${name} that this browser keeps, which differs?`)) continue;
            writeFile(path, bytes);
            keepFile(path);
        }
        if (paths.length > 0) call('phi2_take_files', paths.join('\n'), picked);
    } catch (error) {
        complain(`Cannot open that: ${error.message ?? 'a file and a folder have the same name'}`);
    }
}

const picker = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
picker.onchange = () => takeFiles([...picker.files].map((file) => [file.name, file]), true);

function pickFiles() {
    picker.value = '';  // so that choosing the same file again is a change
    picker.click();
}

// Each is a File, or the entry of a folder or of something in one.
async function* filesUnder(items) {
    for (const item of items) {
        if (item instanceof File) {
            yield [item.name, item];
        } else if (item.isFile) {
            yield [item.fullPath.slice(1), await new Promise(item.file.bind(item))];
        } else {
            const reader = item.createReader();
            for (let some; (some = await new Promise(reader.readEntries.bind(reader))).length > 0;)
                yield* filesUnder(some.filter((entry) => !entry.name.startsWith('.')));
        }
    }
}

function dropFiles(transfer) {
    const items = [...transfer.items].filter((item) => item.kind === 'file');
    const dropped = items.map((item) => item.webkitGetAsEntry()?.isDirectory ? item.webkitGetAsEntry() : item.getAsFile());
    // A file that comes alone has lost its folder, so it takes the place of the open program's include of that name.
    const include = dropped.length === 1 && dropped[0] instanceof File && UTF8ToString(call('phi2_include_named', dropped[0].name));
    const kept = (include && FS.analyzePath(include).path) || '';
    takeFiles(kept.startsWith(FILES) ? [[kept.slice(FILES.length), dropped[0]]] : filesUnder(dropped), false);
}
