// Joins Visual Studio Code to the phi2 command: `phi2 asm` finds errors, and `phi2 dap` debugs.
'use strict';

const { execFile } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');
const vscode = require('vscode');
const { parseMessages } = require('./messages');

const LANGUAGE = 'm6800';

const setting = (name, uri) => vscode.workspace.getConfiguration('phi2', uri).get(name);

function folderOf(uri) {
    if (uri?.scheme !== 'file') return os.homedir();
    return vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? path.dirname(uri.fsPath);
}

function commandFor(uri) {
    const name = (setting('path', uri) || 'phi2').replace(/^~(?=[\\/])/, () => os.homedir());
    return path.basename(name) === name ? name : path.resolve(folderOf(uri), name);
}

// Gives what phi2 wrote to standard error, or null if it could not be started.
function runPhi2(uri, args) {
    return new Promise(resolve => {
        const options = { cwd: folderOf(uri), maxBuffer: 1 << 24, timeout: 30_000 };
        execFile(commandFor(uri), args, options, (error, _output, messages) =>
            resolve(error?.syscall?.startsWith('spawn') ? null : messages)).stdin?.end();
    });
}

async function reportMissing(uri) {
    const text = `Cannot run "${commandFor(uri)}". Install phi2, or give its place in the setting phi2.path.`;
    if (await vscode.window.showErrorMessage(text, 'Open Settings'))
        vscode.commands.executeCommand('workbench.action.openSettings', 'phi2.path');
}

function toDiagnostic(message) {
    // The editor widens an empty range to the word that is there.
    const range = ({ line, column }) => new vscode.Range(line, column, line, column);
    const severity = vscode.DiagnosticSeverity[message.severity === 'error' ? 'Error' : 'Warning'];
    const relatedInformation = message.notes.map(note => new vscode.DiagnosticRelatedInformation(
        new vscode.Location(vscode.Uri.file(note.file), range(note)), note.message));
    return Object.assign(new vscode.Diagnostic(range(message), message.message, severity), { source: 'phi2', relatedInformation });
}

// Keeps the errors of each open program up to date. Those in an included file belong to the program that includes it.
function watchErrors() {
    const checks = new Map();  // by document: {errors, latest}
    let missingReported = false;

    async function check(document) {
        const { uri, languageId, fileName } = document;
        if (languageId !== LANGUAGE || uri.scheme !== 'file' || /\.inc$/i.test(fileName)) return;
        if (!checks.has(document)) checks.set(document, { errors: vscode.languages.createDiagnosticCollection('phi2') });
        const state = checks.get(document);
        const run = state.latest = runPhi2(uri, ['asm', fileName, '-o', '-', ...setting('assemblerArgs', uri)]);
        const text = await run;
        if (checks.get(document)?.latest !== run) return;
        if (text === null && !missingReported) reportMissing(uri);
        missingReported = text === null;
        state.errors.clear();
        state.errors.set(parseMessages(text ?? '', folderOf(uri), fileName)
            .map(message => [vscode.Uri.file(message.file), [toDiagnostic(message)]]));
    }

    function forget(document) {
        checks.get(document)?.errors.dispose();
        checks.delete(document);
    }

    const checkAll = () => vscode.workspace.textDocuments.forEach(check);
    checkAll();
    return [
        vscode.workspace.onDidOpenTextDocument(check),
        vscode.workspace.onDidSaveTextDocument(document => document.languageId === LANGUAGE && checkAll()),
        vscode.workspace.onDidChangeConfiguration(change => change.affectsConfiguration('phi2') && checkAll()),
        vscode.workspace.onDidCloseTextDocument(forget),
        { dispose: () => [...checks.keys()].forEach(forget) },
    ];
}

// With no breakpoint to reach, a run would show nothing, so it stops at the start.
function launchOf(document) {
    const stops = breakpoint => breakpoint.enabled && !breakpoint.logMessage &&
        breakpoint.location?.uri.toString() === document.uri.toString();
    return {
        type: 'phi2',
        request: 'launch',
        name: path.basename(document.fileName),
        program: document.fileName,
        args: setting('assemblerArgs', document.uri),
        stopOnEntry: !vscode.debug.breakpoints.some(stops),
    };
}

const placeOf = folder => folder?.uri ?? vscode.window.activeTextEditor?.document.uri;

async function resolveDebugConfiguration(folder, given) {
    const document = vscode.window.activeTextEditor?.document;
    if (!given.request && document?.uri.scheme !== 'file') {
        vscode.window.showErrorMessage('Open a saved file of 6800 source to debug it.');
        return undefined;
    }
    if (await runPhi2(placeOf(folder), ['--version']) === null) {
        reportMissing(placeOf(folder));
        return undefined;
    }
    return { cwd: folderOf(placeOf(folder)), ...given, ...(given.request ? {} : launchOf(document)) };
}

function createDebugAdapterDescriptor({ workspaceFolder }) {
    const uri = placeOf(workspaceFolder);
    return new vscode.DebugAdapterExecutable(commandFor(uri), ['dap'], { cwd: folderOf(uri) });
}

// The adapter sees only the disk, and would go on giving line numbers that an unsaved edit has shifted.
function noteUnsavedEdits({ uri, fileName, isDirty }) {
    const session = vscode.debug.activeDebugSession;
    if (session?.type === 'phi2' && uri.scheme === 'file')
        session.customRequest('noteUnsavedEdits', { source: { path: fileName }, unsaved: isDirty }).then(undefined, () => {});
}

// The editor's own idea of a word would leave the % off a binary number, the quote off a character, and the # off an address.
function provideEvaluatableExpression(document, position) {
    const range = document.getWordRangeAtPosition(position, /%[01]+\b|'\w\b|#[A-Za-z_][\w.]*|[\w.$?@]+/);
    return range && new vscode.EvaluatableExpression(range);
}

exports.activate = context => {
    context.subscriptions.push(
        ...watchErrors(),
        vscode.workspace.onDidChangeTextDocument(change => noteUnsavedEdits(change.document)),
        vscode.languages.registerEvaluatableExpressionProvider(LANGUAGE, { provideEvaluatableExpression }),
        vscode.debug.registerDebugConfigurationProvider('phi2', { resolveDebugConfiguration }),
        vscode.debug.registerDebugAdapterDescriptorFactory('phi2', { createDebugAdapterDescriptor }));
};
