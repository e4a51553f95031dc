/** Installs and finds the peers, which are the other databases that slicedb is compared with. */
import { type SpawnSyncOptions, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { BERKELEY_DRIVER } from '../engines/index.ts';
import { inBench } from '../paths.ts';
import type { Versions } from '../report/results.ts';
import { postgresVersion } from './postgres-servers.ts';

interface Manifest {
  version: string;
  dependencies: Versions;
}

const readJson = <T = Manifest>(path: string): T => JSON.parse(readFileSync(inBench(path), 'utf8'));
const LIBRARIES = Object.keys(readJson('package.json').dependencies);

const SHORT_NAMES: Record<string, string> = { '@duckdb/node-api': 'duckdb' };
const PACKAGES = new Map(LIBRARIES.map((name) => [SHORT_NAMES[name] ?? name, name]));

export const PEERS = [...PACKAGES.keys(), 'sqlite3', 'berkeley-db', 'postgresql'];

/** Returns a program's output, or undefined if the program is missing or fails. */
export function outputOf(program: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync(program, args, { encoding: 'utf8' });
  return status === 0 ? stdout : undefined;
}

function libraryVersion(name: string): string | undefined {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(inBench(manifest)) ? readJson(manifest).version : undefined;
}

function installLibraries(): void {
  const { packages } = readJson<{ packages: Record<string, Manifest> }>('package-lock.json');
  if (LIBRARIES.every((name) => libraryVersion(name) === packages[`node_modules/${name}`].version)) return;
  console.error('Installing the peers in bench/. Where better-sqlite3 has to be compiled, this takes minutes.');
  const options: SpawnSyncOptions = { cwd: inBench(''), stdio: ['ignore', 2, 2], shell: process.platform === 'win32' };
  if (spawnSync('npm', ['ci', '--prefix', '.'], options).status !== 0) {
    throw new Error('The peers could not be installed. `--peers none` measures slicedb alone.');
  }
}

function versionOf(peer: string): string | undefined {
  if (peer === 'postgresql') return postgresVersion();
  if (peer === 'sqlite3') return outputOf('sqlite3', '--version')?.split(' ')[0];
  if (peer !== 'berkeley-db') return libraryVersion(PACKAGES.get(peer) ?? peer);
  const built = outputOf('cc', '-O2', '-o', BERKELEY_DRIVER, inBench('engines/berkeley-db.c'), '-ldb');
  return built === undefined ? undefined : outputOf(BERKELEY_DRIVER, '.', 'version')?.trim();
}

/** Installs or builds the wanted peers, and returns the versions of those that can run on this machine. */
export function preparePeers(wanted: string[]): Versions {
  // PostgreSQL is the only peer that needs nothing from bench/node_modules.
  if (wanted.some((peer) => peer !== 'postgresql')) installLibraries();
  const versions: Versions = {};
  for (const peer of wanted) {
    const version = versionOf(peer);
    if (version) versions[peer] = version;
    else console.error(`Leaving out ${peer}, which is not installed.`);
  }
  return versions;
}
