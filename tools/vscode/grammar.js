// Prints the TextMate grammar, with the mnemonics of the opcode table. Any other word in that field is a directive or a
// macro, so there is no list of those.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

const source = name => fs.readFileSync(path.join(__dirname, '../../src', name), 'utf8');

// Whether each documented mnemonic takes an operand.
const mnemonics = new Map([...source('isa/opcodes.h').matchAll(/\{"(\w+)", \w+, \w+, (\w+), \d+\}/g)]
    .map(([, name, mode]) => [name, mode !== 'inherent']));
const aliases = /kAliases =([^;]*);/.exec(source('assembler/syntax/keywords.cpp'))[1];
for (const [, alias, name] of aliases.matchAll(/(\w+)=(\w+)/g)) mnemonics.set(alias, mnemonics.get(name));

const r = String.raw;
const NAME = r`[\w.$?@]+`;
const END = r`(?![\w.$?@:])`;

// LDAA is also LDA A, and LDA alone in some dialects.
function oneOf(withOperand) {
    const names = [...mnemonics.keys()].filter(name => mnemonics.get(name) === withOperand);
    const spellings = names.map(name => name.replace(/^(...)([AB])$/, r`$1\s*$2`));
    return `(?i:${[...spellings, ...(withOperand ? ['LDA', 'STA', 'ORA'] : [])].join('|')})${END}`;
}

// A blank ends the operand and begins a comment, unless it follows a comma or stands round an operator.
const STRING = r`"(?:\\.|[^"\\])*"|'.'|'[^'\s;,]*'|'.`;
const OPERAND = r`(?:${STRING}|,\s*|\s[-+*/%&|^<>=!]+\s|[^\s;])+`;

const named = name => ({ name: `${name}.m6800` });
const operand = {
    patterns: [
        { match: STRING, ...named('string.quoted') },
        { match: r`(?i)(?:\$[\da-f]+|%[01]+|@[0-7]+|\d\w*)${END}`, ...named('constant.numeric') },
        { match: r`(?i)(?<=,|,\s)X${END}`, ...named('variable.language.register') },
        { match: NAME, ...named('variable.other') },
        { match: r`[-+*/%&|^<>=!~#]`, ...named('keyword.operator') },
    ],
};
const comment = named('comment.line');
const instruction = named('storage.type.instruction');
const directive = named('keyword.control.directive');

const grammar = {
    scopeName: 'source.m6800',
    patterns: [
        { match: r`;.*|^\s*\*(?!\s*=\s*[\w$]).*`, ...comment },
        // In the first column, .NAME is a label only before an instruction or alone.
        {
            match: r`^\s*${NAME}:(?!=)|^(?!\.)${NAME}|^${NAME}(?=\s*(?:$|;|${oneOf(false)}|${oneOf(true)}))`,
            ...named('entity.name.function.label'),
        },
        { match: `(${oneOf(false)})(.*)`, captures: { 1: instruction, 2: comment } },
        { match: r`(${oneOf(true)})\s*(${OPERAND})?(.*)`, captures: { 1: instruction, 2: operand, 3: comment } },
        {
            match: r`(?i)(\.?FCC)\s+(([^\w\s]).*?\3)(${OPERAND})?(.*)`,
            captures: { 1: directive, 2: named('string.quoted'), 4: operand, 5: comment },
        },
        { match: r`(#?${NAME}|(?:\*\s*|:)?=)\s*(${OPERAND})?(.*)`, captures: { 1: directive, 2: operand, 3: comment } },
    ],
};

if (require.main === module) console.log(JSON.stringify(grammar, null, 1));
module.exports = { grammar };
