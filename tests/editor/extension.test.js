// The parts of the extension that need no editor: its grammar, by the editor's own tokenizer, and its reading of errors.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const test = require('node:test');
const oniguruma = require('vscode-oniguruma');
const textmate = require('vscode-textmate');
const { grammar } = require('../../tools/vscode/grammar');
const { parseMessages } = require('../../tools/vscode/messages');
const { PHI2, folder, scratchFile } = require('./support');

const phi2 = (...args) => spawnSync(PHI2, args, { cwd: folder, encoding: 'utf8' });

const tokenizer = new textmate.Registry({
    onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')).buffer)
        .then(() => oniguruma),
    loadGrammar: async () => grammar,
}).loadGrammar(grammar.scopeName);

// Such as "entity:TOP storage:NOP".
async function colours(line) {
    return (await tokenizer).tokenizeLine(line, null).tokens
        .map(token => [token.scopes.at(-1).split('.')[0], line.slice(token.startIndex, token.endIndex).trim()])
        .filter(([kind, text]) => kind !== 'source' && text).map(token => token.join(':')).join(' ');
}

test('each field of a statement has its colour', async () => {
    for (const [line, expected] of [
        ['* a note', 'comment:* a note'],
        ['START LDA A #10  ten times', 'entity:START storage:LDA A keyword:# constant:10 comment:ten times'],
        ['  loop: ldab $1F,x ; go', 'entity:loop: storage:ldab constant:$1F variable:x comment:; go'],
        [' ASR B halve it', 'storage:ASR B comment:halve it'],
        [' ASR BYTE', 'storage:ASR variable:BYTE'],
        ['NOP BHS NOP', 'entity:NOP storage:BHS variable:NOP'],
        [" CMPA #'; ; the end", "storage:CMPA keyword:# string:'; comment:; the end"],
        ['HI FCC /a; b/,4 said', 'entity:HI keyword:FCC string:/a; b/ constant:4 comment:said'],
        [' db "a b", 1 + 2', 'keyword:db string:"a b" constant:1 keyword:+ constant:2'],
        ['.org $100', 'keyword:.org constant:$100'],
        ['.1 DEX', 'entity:.1 storage:DEX'],
        [' * = $100', 'keyword:* = constant:$100'],
        [' PSHX', 'keyword:PSHX'],
    ]) assert.equal(await colours(line), expected);
});

test('each of the 197 documented opcodes is coloured as an instruction', async () => {
    const labels = Array.from({ length: 256 }, (_, opcode) => `OP${opcode}`);
    const source = labels.map((label, opcode) => `${label} FCB ${opcode},$39,$39,$39,$39\n`).join('');
    const listing = phi2('dis', scratchFile('all.asm', ` ORG $1000\n${source}`), '--entry', labels.join()).stdout;
    const kinds = await Promise.all(listing.split('\n').filter(line => /^OP\d+ /.test(line)).map(colours));
    assert.equal(kinds.filter(line => line.includes(' storage:')).length, 197);
});

test('the assembler\'s messages come to their files, lines and columns', () => {
    const included = scratchFile('part.inc', ' NOP\n BRA FAR\n');
    const main = scratchFile('a: b.asm', ' INCLUDE part.inc\n\tLDAA\tNOWHERE ; x.asm:9: error: no\n ORG $900\nFAR RTS\n');
    const messages = file => parseMessages(phi2('asm', file, '-o', '-').stderr, folder, file);
    const places = list => list.map(each => [each.file, each.line, each.column, each.severity]);
    const errors = messages(main);
    assert.deepEqual(places(errors), [[included, 1, 5, 'error'], [main, 1, 6, 'error']]);
    assert.deepEqual(errors[0].notes, [{ file: main, line: 0, column: 0, message: 'included from here' }]);
    assert.match(errors[1].message, /NOWHERE/);

    const doubtful = scratchFile('sum.asm', ' ORG $100\n FCB 2+3*4\n');
    assert.deepEqual(places(messages(doubtful)), [[doubtful, 1, 5, 'warning']]);
    const gone = path.join(folder, 'gone.asm');
    assert.deepEqual(places(messages(gone)), [[gone, 0, 0, 'error']]);
});
