// `phi2 dap` as Microsoft's own client sees it. .ci/check-editor runs this.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const test = require('node:test');
const { DebugClient } = require('@vscode/debugadapter-testsupport');
const ts = require('typescript');
const { PHI2, scratchFile } = require('./support');

const MULTIPLY = scratchFile('größe 8.asm', `\
LEFT    RMB     1
RIGHT   RMB     1
PRODUCT RMB     2
TABLE   RMB     16
        ORG     $100
MUL     CLRA
        CLRB
MORE    BSR     ADD
        DEC     RIGHT
        BNE     MORE
        STAA    PRODUCT
        STAB    PRODUCT+1
        RTS
ADD     ADDB    LEFT
        ADCA    #0
        RTS
`);
const CALL = { program: MULTIPLY, args: ['--call', 'MUL', '--set', 'LEFT=100,RIGHT=3'] };
const threadId = 1;

const heard = [];

async function connect(t) {
    const child = spawn(PHI2, ['dap'], { stdio: ['pipe', 'pipe', 'inherit'] });
    t.after(() => child.kill());
    const client = new DebugClient(PHI2, 'dap', 'phi2');
    client.defaultTimeout = 60_000;
    const dispatch = client.dispatch.bind(client);
    client.dispatch = text => {
        heard.push(JSON.parse(text));
        dispatch(text);
    };
    client.connect(child.stdout, child.stdin);
    // The client's own wait keeps its timer running, which would hold the tests up.
    client.waitForEvent = async name => (await once(client, name))[0];
    client.ask = async (command, args) => (await client.send(command, args)).body;
    client.move = async (command, reason, line) =>
        (await Promise.all([client.assertStoppedLocation(reason, { line }), client.send(command, { threadId })]))[0];
    client.value = async expression => (await client.ask('evaluate', { expression, context: 'watch' })).result;
    return { client, child };
}

const scenario = (name, body) => test(name, { timeout: 120_000 }, async t => body(await connect(t)));

scenario('a call runs to its end, and the adapter leaves when told', async ({ client, child }) => {
    const [exited] = await Promise.all([client.waitForEvent('exited'), client.waitForEvent('terminated'),
        client.configurationSequence(), client.launch(CALL)]);
    assert.equal(exited.body.exitCode, 0);
    assert.equal(await client.value('PRODUCT'), '300 ($012C)');
    const [[status]] = await Promise.all([once(child, 'exit'), client.disconnectRequest()]);
    assert.equal(status, 0);
});

scenario('breakpoints of each kind stop it, and it steps both ways', async ({ client }) => {
    await client.hitBreakpoint(CALL, { path: MULTIPLY, line: 15 });
    const { body: { stackFrames } } = await client.move('stepBack', 'step', 14);
    assert.deepEqual(stackFrames.map(frame => [frame.name, frame.line]), [['ADD', 14], ['MUL', 8]]);
    await client.ask('setBreakpoints', { source: { path: MULTIPLY }, breakpoints: [
        { line: 10, condition: 'RIGHT == 1' }, { line: 9, logMessage: 'B is {B}' }, { line: 99 }] });
    await client.move('stepOut', 'step', 9);
    await client.move('continue', 'breakpoint', 10);
    assert.equal(await client.value('B'), '200 ($C8, signed -56)');
    await client.move('next', 'step', 8);
    await client.move('stepIn', 'step', 14);

    const { dataId } = await client.ask('dataBreakpointInfo', { name: 'PRODUCT' });
    await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType: 'write' }] });
    await client.move('continue', 'data breakpoint', 12);
    await client.move('reverseContinue', 'breakpoint', 10);
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'ADD', hitCondition: '2' }] });
    await client.ask('setInstructionBreakpoints', { breakpoints: [{ instructionReference: '0x0101' }] });
    await client.move('restart', 'instruction breakpoint', 7);
    await client.move('continue', 'function breakpoint', 14);
    assert.equal(await client.value('RIGHT'), '2 ($02)');
});

scenario('values and memory show and change', async ({ client }) => {
    await client.initializeRequest({ adapterID: 'phi2', supportsInvalidatedEvent: true, supportsMemoryEvent: true });
    await client.ask('setBreakpoints', { source: { path: MULTIPLY }, breakpoints: [{ line: 13 }] });
    await client.ask('setExceptionBreakpoints', { filters: ['end'] });
    await client.launchRequest({ ...CALL, stopOnEntry: true });
    await client.move('configurationDone', 'entry', 6);
    assert.deepEqual((await client.ask('threads')).threads.map(thread => thread.id), [1]);
    const { scopes } = await client.ask('scopes', { frameId: 1 });
    const lists = await Promise.all(scopes.map(scope => client.ask('variables', scope)));
    assert.deepEqual(lists.map(list => list.variables.map(each => each.name).join(' ')),
        ['A B X SP PC CC cycles', 'H I N Z V C', 'LEFT RIGHT PRODUCT TABLE']);
    await client.ask('setVariable', { variablesReference: scopes[2].variablesReference, name: 'LEFT', value: '$10' });
    await client.ask('setExpression', { expression: 'X', value: 'TABLE' });
    await client.ask('writeMemory', { memoryReference: '0x0001', data: Buffer.from([5]).toString('base64') });
    await client.move('continue', 'breakpoint', 13);
    const { data } = await client.ask('readMemory', { memoryReference: '0x0000', count: 4 });
    assert.deepEqual([...Buffer.from(data, 'base64')], [16, 0, 0, 80]);
    const { instructions } = await client.ask('disassemble',
        { memoryReference: '0x0100', instructionOffset: -300, instructionCount: 303 });
    assert.deepEqual(instructions.slice(300).map(each => each.instruction), ['CLRA', 'CLRB', 'BSR ADD']);
    assert.equal((await client.ask('dataBreakpointInfo', { name: 'SP' })).dataId, null);
});

scenario('a running program is typed to, heard and paused', async ({ client }) => {
    const program = scratchFile('upper.asm', `\
        ORG     $100
        LDAA    #3
        STAA    $8018
        LDAA    #$15
        STAA    $8018
GET     LDAA    $8018
        LSRA
        BCC     GET
        LDAA    $8019
        ANDA    #$5F
        STAA    $8019
        BRA     GET
`);
    await Promise.all([client.configurationSequence(), client.launch({ program, args: ['--machine', 'sbc6800'] })]);
    await Promise.all([client.assertOutput('stdout', 'HELLO\n'),
        client.evaluateRequest({ expression: '>hello', context: 'repl' })]);
    await client.move('pause', 'pause');
    await Promise.all([client.waitForEvent('terminated'), client.terminateRequest()]);
});

scenario('a bundled ROM brings its source, and a suite its case', async ({ client }) => {
    const [{ body }] = await Promise.all([client.assertStoppedLocation('breakpoint', { line: 23 }),
        client.configurationSequence(), client.launch({ program: 'byte1979', args: ['--case', '26', '--break', 'CYCLE'] })]);
    assert.match((await client.ask('source', body.stackFrames[0].source)).content, /^CYCLE +ASR B/m);
    assert.equal(await client.value('THETA'), '25 ($19)');
});

scenario('a saved state shows its own text once the file has changed', async ({ client }) => {
    const source = scratchFile('count.asm', ' ORG $100\nMORE INCA\n BRA MORE\n'), program = `${source}.state`;
    execFileSync(PHI2, ['run', source, '--cycles', '14', '--save-state', program], { stdio: 'ignore' });
    scratchFile('count.asm', ' NOP\n');
    await client.launch({ program, stopOnEntry: true });
    const { body } = await client.move('configurationDone', 'entry', 3);
    assert.match((await client.ask('source', body.stackFrames[0].source)).content, /INCA/);
    assert.equal(await client.value('A'), '3 ($03)');
});

scenario('errors in the source and in messages leave it working', async ({ client, child }) => {
    const program = scratchFile('wrong.asm', ' NOP\n LDAA NOWHERE\n');
    const [{ body }] = await Promise.all([client.waitForEvent('output'),
        assert.rejects(client.launch({ program }), /wrong.asm:2:7: error: /)]);
    assert.deepEqual([body.source.path, body.line, body.column], [program, 2, 7]);
    child.stdin.write('Content-Length: 5\r\n\r\n{oops');
    assert.match((await client.waitForEvent('output')).body.output, /not JSON/);
    await assert.rejects(client.send('goto'), /not supported/);
    await client.launchRequest({ ...CALL, stopOnEntry: true });
    await client.move('configurationDone', 'entry', 6);
    child.stdin.end();
    assert.deepEqual(await once(child, 'exit'), [0, null]);
});

// The protocol's types are generated from its schema. TypeScript is the stricter, since it refuses unknown members.
test('every message above has its type in the protocol', () => {
    const capital = word => word[0].toUpperCase() + word.slice(1);
    const typeOf = ({ event, command, success }) =>
        event ? `${capital(event)}Event` : success ? `${capital(command)}Response` : 'ErrorResponse';
    const types = require.resolve('@vscode/debugprotocol').replace(/\.js$/, '');
    const file = scratchFile('messages.ts', [`import { DebugProtocol as P } from ${JSON.stringify(types)};`,
        ...heard.map((message, index) => `const m${index}: P.${typeOf(message)} = ${JSON.stringify(message)};`)].join('\n'));
    const program = ts.createProgram([file], { strict: true, types: [], lib: ['lib.es5.d.ts'], skipLibCheck: true });
    assert.ok(new Set(heard.map(typeOf)).size >= 35);
    assert.deepEqual(ts.getPreEmitDiagnostics(program).map(each => ts.flattenDiagnosticMessageText(each.messageText, ' ')), []);
});
