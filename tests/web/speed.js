// Prints the page's emulated MHz at its two top speeds, for a program that runs for ever, and the longest that the page
// was kept busy.
// Usage: NODE_PATH=build/web-tests/node_modules node tests/web/speed.js PROGRAM
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { start, titled, pick } = require('./support');

// The cycle and the time when the title next changes, since frames may be a second apart.
const nextFrame = (page) => page.evaluate(() => new Promise((resolve) => {
    const report = () => resolve([Number(/cycle (\d+)/.exec(document.title)[1]), performance.now()]);
    new MutationObserver(report).observe(document.querySelector('title'), { childList: true });
}));

async function main(file) {
    const { browser, address, stop } = await start();
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    page.on('filechooser', () => {});  // listening takes a moment to begin
    await page.goto(address);
    await titled(page, /cycle/);
    await pick(page, { [path.basename(file)]: fs.readFileSync(file) });
    await titled(page, /^(?!byte1979 )/);
    await page.evaluate(() => {
        let last = performance.now();
        setInterval(() => (globalThis.longest = Math.max(globalThis.longest, -last + (last = performance.now()))));
    });
    for (const key of ['F7', 'F5']) await page.keyboard.press(key);
    for (const speed of ['Unlimited', 'Turbo']) {
        await page.keyboard.press('F7');
        await page.waitForTimeout(3000);  // the browser compiles the busy code again, better
        await page.evaluate(() => (globalThis.longest = 0));
        const [first, began] = await nextFrame(page);
        await page.waitForTimeout(6000);
        const [last, ended] = await nextFrame(page);
        const megahertz = (last - first) / (ended - began) / 1000;
        console.log(`${speed}: ${megahertz.toFixed(0)} MHz; busy for at most ${(await page.evaluate('longest')).toFixed(0)} ms`);
    }
    await stop();
}

main(process.argv[2]);
