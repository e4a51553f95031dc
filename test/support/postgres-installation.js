// Finds the PostgreSQL that is installed on this machine.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const OLDEST_SUPPORTED = 15;

/** The usual installation folders, as pairs of a parent folder and a pattern for the versions' folders within it. */
const USUAL_PLACES = [
  ['/usr/lib/postgresql', /^\d+$/], // Debian and Ubuntu
  ['/usr', /^pgsql-\d+$/], // the PostgreSQL project's RPM packages
  ['/usr/libexec', /^postgresql\d+$/], // Alpine
  ['/opt/homebrew/opt', /^postgresql(@\d+)?$/], // Homebrew on Apple silicon
  ['/usr/local/opt', /^postgresql(@\d+)?$/], // Homebrew on Intel
  ['/home/linuxbrew/.linuxbrew/opt', /^postgresql(@\d+)?$/], // Homebrew on Linux
  ['/opt/local/lib', /^postgresql\d+$/], // MacPorts
  ['/Applications/Postgres.app/Contents/Versions', /^\d+$/],
  ['/usr/local', /^pgsql$/], // a build from source
];

/** Returns the `uid` and `gid` for the server's programs. PostgreSQL refuses to run as root, so root uses `nobody`. */
export function serverAccount() {
  if (process.getuid?.() !== 0) return {};
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: idOf('-u'), gid: idOf('-g') };
}

/** Returns what a program prints, or undefined if it cannot be run. */
function outputOf(program, flag, account) {
  const { status, stdout } = spawnSync(program, [flag], { ...account, cwd: os.tmpdir(), encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/** Yields the folders that may hold the server's programs, in order of preference. */
function* candidateFolders() {
  if (process.env.SLICEDB_POSTGRES_BIN) {
    yield process.env.SLICEDB_POSTGRES_BIN;
    return;
  }
  yield* (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  const configured = outputOf('pg_config', '--bindir');
  if (configured) yield configured;
  for (const [parent, pattern] of USUAL_PLACES) {
    const names = fs.existsSync(parent) ? fs.readdirSync(parent).filter((name) => pattern.test(name)) : [];
    const newestFirst = names.sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
    yield* newestFirst.map((name) => path.join(parent, name, 'bin'));
  }
}

/** Returns the `folder` and `version` of the first supported server that the server account can run, or undefined. */
export function findInstallation() {
  const account = serverAccount();
  for (const candidate of candidateFolders()) {
    const folder = path.resolve(candidate);
    const versionOf = (program) => outputOf(path.join(folder, program), '--version', account)?.match(/\d[\w.]*/)?.[0];
    const version = versionOf('postgres');
    if (!(Number.parseInt(version, 10) >= OLDEST_SUPPORTED && versionOf('initdb'))) continue;
    // A folder on the PATH may have links to only some of the programs, so follow the link to the real folder.
    const program = path.join(folder, process.platform === 'win32' ? 'postgres.exe' : 'postgres');
    return { folder: path.dirname(fs.realpathSync(program)), version };
  }
  return undefined;
}

/** Returns the result of `findInstallation`, or throws an error that says how to get PostgreSQL. */
export function requireInstallation() {
  const installation = findInstallation();
  if (installation) return installation;
  const named = process.env.SLICEDB_POSTGRES_BIN;
  const where = named ? `in SLICEDB_POSTGRES_BIN (${named})` : 'on the PATH, through pg_config or in the usual folders';
  const lines = [
    `No PostgreSQL server of version ${OLDEST_SUPPORTED} or later was found ${where}. To install one:`,
    '  Debian, Ubuntu: sudo apt-get install postgresql',
    '  Fedora:         sudo dnf install postgresql-server',
    '  macOS:          brew install postgresql@17',
    'If it is installed elsewhere, set SLICEDB_POSTGRES_BIN to the folder that holds `postgres` and `initdb`.',
    'No server needs to be running: temporary ones are started on 127.0.0.1.',
  ];
  if (serverAccount().uid)
    lines.push('Under root they run as the user `nobody`, who must be able to run the programs.');
  throw new Error(lines.join('\n'));
}
