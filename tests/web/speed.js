// Prints the page's emulated MHz for a program that runs for ever, and the longest that the page was kept busy.
// Usage: NODE_PATH=build/web-tests/node_modules node tests/web/speed.js PROGRAM
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { start, titled, pick } = require('./support');

const cycleOf = async (page) => Number(/cycle (\d+)/.exec(await page.title())[1]);

async function main(file) {
    const { browser, address, stop } = await start();
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    page.on('filechooser', () => {});  // listening takes a moment to begin
    await page.goto(address);
    await titled(page, /cycle/);
    await pick(page, { [path.basename(file)]: fs.readFileSync(file) });
    await titled(page, /^(?!byte1979 )/);
    for (const key of ['F7', 'F7', 'F5']) await page.keyboard.press(key);  // unlimited speed, and run
    await page.waitForTimeout(2000);  // the browser compiles the busy code again, better
    await page.evaluate(() => {
        globalThis.longest = 0;
        let last = performance.now();
        setInterval(() => (globalThis.longest = Math.max(globalThis.longest, -last + (last = performance.now()))));
    });
    const [first, began] = [await cycleOf(page), performance.now()];
    await page.waitForTimeout(6000);
    const megahertz = (await cycleOf(page) - first) / (performance.now() - began) / 1000;
    console.log(`${megahertz.toFixed(0)} MHz; busy for at most ${(await page.evaluate('longest')).toFixed(0)} ms`);
    await stop();
}

main(process.argv[2]);
