'use strict';

const { execSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { chromium } = require('playwright-core');

const SITE = process.env.PHI2_WEB ?? 'build/release/web';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.svg': 'image/svg+xml', '.wasm': 'application/wasm' };

// A plain web server with the page in a subfolder, and Chromium.
async function start() {
    const server = http.createServer((request, response) => {
        const name = new URL(request.url, 'http://server').pathname.replace(/^\/phi2\//, '') || 'index.html';
        if (!fs.readdirSync(SITE).includes(name)) return response.writeHead(404).end();
        response.writeHead(200, { 'content-type': TYPES[path.extname(name)] }).end(fs.readFileSync(path.join(SITE, name)));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const browser = await chromium.launch({
        executablePath: process.env.CHROMIUM ?? execSync('command -v chromium').toString().trim(),
        args: ['--disable-quic', '--enable-unsafe-swiftshader'],
    });
    const stop = () => browser.close().finally(() => server.close());
    return { browser, address: `http://127.0.0.1:${server.address().port}/phi2/`, stop };
}

const titled = (page, pattern) => page.waitForFunction((it) => it.test(document.title), pattern, { polling: 20 });

// Chooses files in the browser's own picker. `files` has each one's contents by its name.
async function pick(page, files) {
    const picker = page.waitForEvent('filechooser');
    await page.keyboard.press('Control+o');
    await (await picker).setFiles(Object.entries(files).map(([name, bytes]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(bytes) })));
}

module.exports = { SITE, start, titled, pick };
