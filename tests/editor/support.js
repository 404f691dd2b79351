'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'phi2-editor-')));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));

// Gives the file's path.
function scratchFile(name, text) {
    fs.writeFileSync(path.join(folder, name), text);
    return path.join(folder, name);
}

module.exports = { PHI2: process.env.PHI2 ?? 'phi2', folder, scratchFile };
