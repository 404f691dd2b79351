// The page's loop, its size, its address, and the keys that SDL gets wrong. Emscripten puts it inside phi2.js.
const LEAST_WIDTH = 640, LEAST_HEIGHT = 400;
const canvas = (Module.canvas = document.getElementById('canvas'));
const notice = document.getElementById('notice');

let running = false, timer, turnIsNear = false;

function fail(error) {
    running = false;
    notice.textContent = `phi2 has stopped: ${error?.message ?? error}. Reload the page to go on; your edits are kept.`;
    notice.hidden = false;
}

// Long text would not fit on the stack, where ccall() puts it.
function call(name, ...values) {
    const pointers = values.map((value) => (typeof value === 'string' ? stringToNewUTF8(value) : null));
    try {
        return Module['_' + name](...values.map((value, index) => pointers[index] ?? value));
    } catch (error) {
        fail(error);
        throw error;
    } finally {
        pointers.forEach((pointer) => pointer && _free(pointer));
        if (name !== 'phi2_turn') wake();
    }
}

// Later, since it may be phi2 itself that is calling.
const complain = (text) => setTimeout(() => call('phi2_complain', text));

// A message comes at once, where a timer would wait for 4 ms. Input and painting still get in between.
const channel = new MessageChannel();
channel.port1.onmessage = () => {
    turnIsNear = false;
    if (!running) return;
    clearTimeout(timer);
    const seconds = call('phi2_turn');
    seconds > 0 ? (timer = setTimeout(wake, Math.ceil(seconds * 1000))) : wake();
};

function wake() {
    if (!turnIsNear) channel.port2.postMessage(null);
    turnIsNear = true;
}

// The canvas has a pixel for each of the screen's. In a window that is too small, everything shrinks to fit.
function resize() {
    const { width, height } = canvas.getBoundingClientRect();
    if (width === 0 || height === 0) return;
    const shrink = Math.max(1, LEAST_WIDTH / width, LEAST_HEIGHT / height);
    const density = Math.max(devicePixelRatio, shrink);
    call('phi2_resize', Math.round(width * density), Math.round(height * density), density / shrink);
}

function followDensity() {
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', followDensity, { once: true });
    resize();
}

function setLink(words) {
    const escape = (word) => encodeURIComponent(word).replace(/%(3D|2C|24|2F)/g, decodeURIComponent);
    const query = words.replace('program=' + FILES, 'program=').split('\n').map(escape).join('&');
    history.replaceState(null, '', location.pathname + (query && '?' + query));
}

// The clipboard can be read only in the paste event that follows Ctrl+V, so SDL gets the key after that.
function followKeys() {
    let pasteKey;
    addEventListener('keydown', (event) => {
        const isChord = event.ctrlKey !== event.metaKey && !event.altKey;
        const key = event.key?.toLowerCase();
        if (event.isTrusted && ((isChord && key === 'v') || (event.shiftKey && key === 'insert'))) {
            pasteKey = event;
            return event.stopImmediatePropagation();
        }
        // Or the browser would open its own menus and dialogs. Where Alt types a character, it is left to do so.
        if (isChord || (event.altKey && /^([a-z0-9]|alt|arrow.*)$/.test(key) && !event.ctrlKey)) event.preventDefault();
    }, true);
    addEventListener('paste', (event) => {
        call('SDL_SetClipboardText', event.clipboardData.getData('text/plain'));
        if (pasteKey) dispatchEvent(new KeyboardEvent('keydown', pasteKey));
        pasteKey = null;
    });
}

function followInput() {
    followKeys();
    for (const kind of ['key', 'mouse', 'touch'])
        for (const part of ['down', 'up', 'press', 'move', 'leave', 'start', 'end']) addEventListener(kind + part, wake, true);
    addEventListener('wheel', (event) => {
        Object.defineProperty(event, 'deltaX', { value: event.deltaX / 100 });  // SDL takes each pixel for a notch
        wake();
    }, true);
    for (const name of ['contextmenu', 'dragover', 'drop']) addEventListener(name, (event) => event.preventDefault());
    addEventListener('drop', (event) => dropFiles(event.dataTransfer));
    canvas.addEventListener('mousedown', () => canvas.focus());  // for the keys, when the page is in a frame
    canvas.addEventListener('webglcontextlost', () => location.reload());
    addEventListener('beforeunload', () => running && call('phi2_turn'));  // for the last keystroke
}

// Where WebGL has no graphics card behind it, SDL paints several times as fast by itself.
function hasFastWebGl() {
    const gl = document.createElement('canvas').getContext('webgl', { failIfMajorPerformanceCaveat: true });
    const name = gl?.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
    return gl && !/SwiftShader|llvmpipe/.test(name);
}

Module.onAbort = fail;
Module.preRun = () => {
    ENV.HOME = '/home';
    if (!hasFastWebGl()) Object.assign(ENV, { SDL_RENDER_DRIVER: 'software', SDL_FRAMEBUFFER_ACCELERATION: '0' });
};
Module.onRuntimeInitialized = async () => {
    const ownRecovery = await restoreFiles();
    const words = [...new URLSearchParams(location.search)].map(([name, value]) => `${name}=${value}`);
    followInput();
    call('phi2_start', words.join('\n'), ownRecovery);
    running = notice.hidden = true;
    followDensity();
    new ResizeObserver(resize).observe(canvas);
    canvas.focus();
};
