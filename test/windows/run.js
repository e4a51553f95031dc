// Packs the package, installs it beside a copy of project/, and runs the tests there under the Windows build of Node.
// On other systems than Windows it does so under Wine. An argument selects tests by name.
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inRepository } from '../support/programs.js';
import { Wine } from './wine.js';

/** A run that takes this long has hung. */
const TIMEOUT_MS = 10 * 60_000;

function install(project) {
  fs.cpSync(inRepository('test/windows/project'), project, { recursive: true });
  fs.copyFileSync(inRepository('test/support/no-addon.cjs'), path.join(project, 'no-addon.cjs'));
  fs.cpSync(inRepository('examples/inventory'), path.join(project, 'inventory'), { recursive: true });
  fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true, "type": "module" }');
  // On Windows npm is a batch file, which only a shell can run.
  const npm = (line) => execSync(`npm ${line} --ignore-scripts --loglevel error`, { cwd: project, encoding: 'utf8' });
  const packed = npm(`pack "${path.resolve(inRepository(''))}"`);
  npm(`install --os win32 --prefer-offline --no-audit --no-fund ./${packed.trim().split('\n').at(-1)}`);
}

/** Returns the exit code and the output. The output goes through a file, because Node cannot use a pipe from Linux. */
async function runTests(project, wine, signal) {
  const selection = process.argv.slice(2).map((name) => `--test-name-pattern=${name}`);
  const args = ['--test-reporter=spec', ...selection, 'main.js'];
  const { command, options } = wine?.node(args) ?? { command: [process.execPath, ...args] };
  const log = path.join(project, 'output.txt');
  const fd = fs.openSync(log, 'w');
  const child = spawn(command[0], command.slice(1), { ...options, cwd: project, stdio: ['ignore', fd, fd], signal });
  const [code] = await once(child, 'exit').catch(() => [1]);
  fs.closeSync(fd);
  return { code, output: fs.readFileSync(log, 'utf8') };
}

// The summary is found by its text, so it must have no colours.
process.env.FORCE_COLOR = '0';

const interruption = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => interruption.abort());
setTimeout(() => interruption.abort(), TIMEOUT_MS).unref();

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-windows-'));
let wine;
try {
  if (process.platform !== 'win32') wine = new Wine(folder);
  wine?.boot();
  const project = path.join(folder, 'project');
  install(project);
  wine?.allowWriting(project);
  const { code, output } = await runTests(project, wine, interruption.signal);
  const count = (outcome) => Number(new RegExp(`^ℹ ${outcome} (\\d+)`, 'm').exec(output)?.[1] ?? 0);
  const passed = count('pass');
  // A run that crashed, or that found no tests, counts as a failure.
  const failed = count('fail') + count('cancelled') || Number(code !== 0 || passed === 0);
  console.log(`${output}\n${passed} passed, ${failed} failed`);
  process.exitCode = failed === 0 ? 0 : 1;
} finally {
  wine?.stop();
  fs.rmSync(folder, { recursive: true, force: true });
}
