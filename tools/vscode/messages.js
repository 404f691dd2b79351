// Reads what `phi2 asm` says about a file. It needs no editor.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

const MESSAGE = /^(?! +\d* \|)(.+?)(?::(\d+))?(?::(\d+))?: (error|warning|note): (.*)$/;

// Gives [{file, line, column, severity, message, notes}], counting from 0. `folder` is where phi2 ran. A message about
// no file on disk, such as a bundled include, moves to the line that led there, or else to the top of `mainFile`.
function parseMessages(text, folder, mainFile) {
    const messages = [];
    for (const row of text.split(/\r?\n/)) {
        const [, name, line = 1, column = 1, severity, message] = MESSAGE.exec(row) ?? [];
        if (!severity) continue;
        const file = path.resolve(folder, name);
        const place = name !== 'phi2' && fs.existsSync(file) ? { file, line: line - 1, column: column - 1 } : null;
        const last = messages.at(-1);
        if (severity !== 'note') messages.push({ ...place, severity, message, notes: [] });
        else if (place && last?.file) last.notes.push({ ...place, message });
        else if (last) Object.assign(last, place);
    }
    return messages.map(each => ({ file: mainFile, line: 0, column: 0, ...each }));
}

module.exports = { parseMessages };
