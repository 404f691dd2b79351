'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, test } = require('node:test');
const zlib = require('node:zlib');
const { PNG } = require('pngjs');
const { SITE, start, titled, pick } = require('./support');

const PHI2 = process.env.PHI2 ?? 'phi2';
const SUM = '        ORG     $0200\nSTART   LDAA    #6\n        ADDA    #7\nDONE    BRA     DONE\n';

let site;
before(async () => (site = await start()));
after(() => site.stop());

// A newcomer's browser. Its test fails if a script throws, or if anything is fetched from elsewhere.
async function visit(t, query = '', { script, ...options } = {}) {
    const { browser, address } = site;
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
    if (script) await context.addInitScript(script);
    const faults = [];
    context.on('weberror', (error) => faults.push(error.error().stack));
    context.on('request', (request) => request.url().startsWith(address) || faults.push(request.url()));
    t.after(() => context.close().then(() => assert.deepEqual(faults, [])));
    return openTab(context, address + query);
}

async function openTab(context, address) {
    const page = await context.newPage();
    page.on('filechooser', () => {});  // listening takes a moment to begin
    await page.goto(address);
    await titled(page, /cycle/);
    return page;
}

const says = (page, text) => page.locator('#status', { hasText: text }).waitFor({ state: 'attached' });

async function press(page, ...keys) {
    for (const key of keys) await page.keyboard.press(key);
}

async function downloadBy(page, ...keys) {
    const coming = page.waitForEvent('download');
    await press(page, ...keys);
    const download = await coming;
    return { name: download.suggestedFilename(), path: await download.path(), text: fs.readFileSync(await download.path(), 'utf8') };
}

async function openSum(page) {
    await pick(page, { 'süm.asm': SUM });
    await titled(page, /^süm.asm - PC \$0200/);
}

async function typeAtTop(page, text) {
    await press(page, 'Control+1', 'Control+Home');
    await page.keyboard.type(text);
}

test('it is under 2 MB compressed', () => {
    const files = fs.readdirSync(SITE, { recursive: true }).map((name) => path.join(SITE, name)).filter((name) => fs.statSync(name).isFile());
    assert.ok(files.reduce((sum, name) => sum + zlib.gzipSync(fs.readFileSync(name)).length, 0) < 2_000_000);
});

test('it opens on the BYTE routine, and steps both ways', async (t) => {
    const page = await visit(t);
    await titled(page, /^byte1979 - PC \$.... - cycle 0 - phi2$/);
    await press(page, 'F8', 'F8', 'F8');
    await titled(page, /cycle 3 /);
    await press(page, 'Shift+F8');
    await titled(page, /cycle 2 /);
});

test('a link names a ROM, a machine and inputs', async (t) => {
    const cycles = JSON.parse(execFileSync(PHI2, ['run', 'refined', '--set', 'THETA=12', '--json'])).cycles;
    const page = await visit(t, '?program=refined&set=THETA=12');
    await press(page, 'F5');
    await titled(page, new RegExp(`^refined .* cycle ${cycles} `));
    await openSum(page);
    await page.goto(site.address + '?program=süm.asm&machine=swtpc&set=pc=$0202');
    await titled(page, /^süm.asm - PC \$0202/);
});

test('a bad link says why, and opens the BYTE routine', async (t) => {
    const page = await visit(t, '?program=mine.asm');
    await says(page, 'neither a bundled ROM nor a file');
    for (const [query, reason] of [['machine=vax', 'vax'], ['set=THETA', 'THETA'], ['tab=nope', 'no tab'], ['rum=1', 'rum']]) {
        await page.goto(`${site.address}?${query}`);
        await says(page, reason);
        await titled(page, /^byte1979 /);
    }
});

function pretendToHaveAGraphicsCard() {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (...values) {
        return this.isConnected ? getContext.apply(this, values) : { getParameter: () => 'a card', getExtension() {} };
    };
}

for (const [webgl, deviceScaleFactor] of [[true, 1], [true, 1.5], [false, 2]])
    test(`it fills the window at a density of ${deviceScaleFactor}, ${webgl ? 'with' : 'without'} WebGL`, async (t) => {
        const page = await visit(t, '', { deviceScaleFactor, script: webgl && pretendToHaveAGraphicsCard });
        assert.equal(await page.evaluate(() => document.querySelector('canvas').getContext('2d') === null), webgl);
        await page.setViewportSize({ width: 1100, height: 640 });
        await page.waitForFunction((width) => document.querySelector('canvas').width === width, 1100 * deviceScaleFactor);
        await press(page, 'Control+t', 'F8');
        await titled(page, /cycle 1 /);
        const { width, height, data } = PNG.sync.read(await page.screenshot());
        const shades = new Set(data.filter((_, index) => index % 4 === 0));
        assert.ok(shades.size > 100, 'there is text');
        for (const [x, y] of [[1, 1], [width - 2, 1], [1, height - 2], [width - 2, height - 2]])
            assert.ok(data[4 * (y * width + x)] > 200, `the light theme reaches ${x}, ${y}`);

        const picker = page.waitForEvent('filechooser');
        await page.mouse.click(20, 12);  // File
        await page.mouse.click(40, 60);  // Open
        await picker;
    });

test('a picked file is edited, and saved as a download', async (t) => {
    const page = await visit(t);
    await openSum(page);
    await typeAtTop(page, '* Sum: "6+7"\n');
    const saved = await downloadBy(page, 'Control+s');
    assert.deepEqual([saved.name, saved.text], ['süm.asm', '* Sum: "6+7"\n' + SUM]);
    await page.reload();
    await titled(page, /^süm.asm /);
});

test('a file keeps its encoding and its line ends', async (t) => {
    const page = await visit(t);
    const shiftJis = Buffer.from('* \x82\xA0\x95\x5C\x8E\xA6\r\n ORG 256\r\nL BRA L\r\n', 'latin1');
    await pick(page, { 'kana.asm': shiftJis });
    await titled(page, /^kana.asm - PC \$0100/);
    await typeAtTop(page, '* ');
    await page.evaluate(() => dispatchEvent(new KeyboardEvent('keypress', { charCode: 'い'.charCodeAt(0) })));
    await press(page, 'Enter');
    const saved = await downloadBy(page, 'Control+s');
    assert.deepEqual(fs.readFileSync(saved.path), Buffer.concat([Buffer.from('* \x82\xA2\r\n', 'latin1'), shiftJis]));
});

test('a dropped source finds the file that it includes', async (t) => {
    const page = await visit(t);
    const dataTransfer = await page.evaluateHandle(() => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([' INCLUDE "at.inc"\nL BRA L\n'], 'main.asm'));
        transfer.items.add(new File([' ORG $1234\n'], 'at.inc'));
        return transfer;
    });
    await page.dispatchEvent('canvas', 'drop', { dataTransfer });
    await says(page, '2 files');
    await page.keyboard.type('main.asm\n');
    await titled(page, /^main.asm - PC \$1234/);
    await pick(page, { 'other.asm': ' INCLUDE "at.inc"\n RTS\n' });
    await says(page, 'kept from earlier: at.inc');
});

test('an include that is dropped alone replaces the one in its folder', async (t) => {
    const page = await visit(t);
    await pick(page, { 'lib/at.inc': ' ORG $1234\n' });
    await pick(page, { 'main.asm': ' INCLUDE "lib/at.inc"\nL BRA L\n' });
    await titled(page, /^main.asm - PC \$1234/);
    const dataTransfer = await page.evaluateHandle(() => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([' ORG $4321\n'], 'at.inc'));
        return transfer;
    });
    await page.dispatchEvent('canvas', 'drop', { dataTransfer });
    await titled(page, /^main.asm - PC \$4321/);
});

test('edits survive a reload that follows the last key at once', async (t) => {
    const page = await visit(t);
    await openSum(page);
    for (const line of ['* one\n', '* two\n']) {
        await typeAtTop(page, line);
        await page.reload();
        await says(page, 'Recovered the edits to süm.asm');
    }
    assert.equal((await downloadBy(page, 'Control+s')).text, '* two\n* one\n' + SUM);
});

test("another tab leaves a tab's edits alone until it is closed", async (t) => {
    const first = await visit(t);
    await typeAtTop(first, '* mine\n');
    await titled(first, /^\*byte1979/);
    const second = await openTab(first.context(), site.address);
    await press(second, 'F8');  // which a question would take
    await titled(second, /^byte1979 .* cycle 1 /);
    await first.close();
    await second.waitForFunction(async () => (await navigator.locks.query()).held.length === 0);
    await second.reload();
    await titled(second, /cycle 0/);
    await press(second, 'Enter');
    await titled(second, /^\*byte1979/);
});

test('what one tab saves has changed on disk for the other', async (t) => {
    const first = await visit(t);
    await openSum(first);
    const second = await openTab(first.context(), first.url());
    await typeAtTop(second, '* second\n');
    await downloadBy(second, 'Control+s');
    await says(first, 'Loaded');
    await first.waitForTimeout(1000);  // it looks at its files four times a second
    await typeAtTop(first, '* first\n');
    assert.equal((await downloadBy(first, 'Control+s')).text, '* first\n* second\n' + SUM);
});

test('a link outranks the edits that its tab had, and a saved ROM comes back as saved', async (t) => {
    const page = await visit(t);
    await typeAtTop(page, '* mine\n');
    await page.goto(site.address + '?program=refined');
    await titled(page, /^refined /);
    await press(page, 'Enter');  // Recover
    await titled(page, /^\*byte1979/);
    await downloadBy(page, 'Control+s', 'Enter');
    await page.waitForURL(/program=byte1979.asm&call=START/);
    await page.reload();
    await titled(page, /^byte1979.asm /);
});

test('the clipboard is the system\'s', async (t) => {
    const page = await visit(t, '', { permissions: ['clipboard-read', 'clipboard-write'] });
    await openSum(page);
    await page.evaluate(() => navigator.clipboard.writeText('* π\n'));
    await press(page, 'Control+1', 'Control+Home', 'Control+v', 'Control+a', 'Control+c');
    await downloadBy(page, 'Control+s');
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), '* π\n' + SUM);
});

test('a state moves to the command and back', async (t) => {
    const page = await visit(t, '?set=THETA=12');
    await press(page, 'F8', 'F8', 'F8');
    const state = await downloadBy(page, 'F2', 'Enter');
    const finish = (...words) => JSON.parse(execFileSync(PHI2, ['run', ...words, '--json']));
    assert.deepEqual(finish('--load-state', state.path).registers, finish('byte1979', '--set', 'THETA=12').registers);
    finish('refined', '--cycles', '20', '--save-state', state.path + '.state');
    await pick(page, { 'native.state': fs.readFileSync(state.path + '.state') });
    await titled(page, /^refined .* cycle 20 /);
    await page.reload();
    await titled(page, /^refined .* cycle 20 /);
});

test('sound reaches the speaker', async (t) => {
    const page = await visit(t, '?program=sine');
    await press(page, 'Control+9', 'Tab', 'Space', 'F5');
    await page.waitForFunction(() => Module.SDL2?.audio?.currentOutputBuffer?.getChannelData(0).some((sample) => sample > 0.2));
});

test('it answers keys while it sweeps for ever, and while it runs flat out', async (t) => {
    const page = await visit(t);
    await pick(page, {
        'p.asm': ' ORG $40\nM RMB 2\nN RMB 2\n ORG $100\nSTART LDX M\nL DEX\n BNE L\n RTS\n',
        'p.toml': "program = 'p.asm'\n[sweep]\nM = {}\nN = {}\n[expect]\nx = 0\n",
    });
    await says(page, '2 files');
    await page.keyboard.type('p.toml\n');
    await titled(page, /^p.asm /);
    await press(page, 'F8');
    await titled(page, /cycle 1 /);

    await pick(page, { 'count.asm': ' ORG $100\nL INC $40\n BRA L\n' });
    await titled(page, /^count.asm /);
    await press(page, 'F7', 'F7', 'F5');
    await titled(page, /cycle \d{9}/);
    await press(page, 'Shift+F5');
    await titled(page, /cycle 0 /);
});
