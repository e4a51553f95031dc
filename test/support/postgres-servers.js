// Starts temporary PostgreSQL servers on loopback. The benchmark and the fixtures' scripts use this module too, so it
// must not import Vitest.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import pg from 'pg';
import { findInstallation, requireInstallation, serverAccount } from './postgres-installation.js';

const START_ATTEMPTS = 3;

/** Stopping a server leaves the operating system's page cache intact, so the tests lose no data without fsync. */
export const TEST_SETTINGS = { fsync: 'off' };

/** Returns the installed server's version, such as '15.18', or undefined if no supported server is installed. */
export const postgresVersion = () => findInstallation()?.version;

/** Returns the path of a program of the installed PostgreSQL, such as 'pg_dump'. */
export const postgresProgram = (name) => path.join(requireInstallation().folder, name);

async function freePort() {
  const listener = net.createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address();
  await new Promise((resolve) => listener.close(resolve));
  return port;
}

/** Runs one statement on a new connection, and returns the rows. */
export async function query(url, text, values) {
  const client = new pg.Client(url);
  client.on('error', () => {});
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Creates an empty database on the server of each URL, and returns the URLs of the new databases. */
export function createDatabases(urls) {
  // The name is random because several processes may create databases on the same server.
  const name = `store_${randomBytes(6).toString('hex')}`;
  return Promise.all(
    urls.map(async (url) => {
      await query(url, `CREATE DATABASE ${name}`);
      return new URL(name, url).href;
    }),
  );
}

class Server {
  port;
  #setup;
  #data;
  #process;

  constructor(setup, data) {
    this.#setup = setup;
    this.#data = data;
  }

  url(database = 'postgres') {
    return `postgres://postgres:${this.#setup.password}@127.0.0.1:${this.port}/${database}`;
  }

  #spawn(program, args) {
    const { programs, account, folder } = this.#setup;
    const options = { ...account, cwd: folder, env: { LC_ALL: 'C' }, stdio: ['ignore', 'ignore', 'pipe'] };
    return spawn(path.join(programs, program), ['-D', this.#data, ...args], options);
  }

  /** Creates the data directory, and starts the server on a free port. */
  async create(passwordFile) {
    const args = ['-U', 'postgres', '-A', 'password', '--pwfile', passwordFile, '-E', 'UTF8', '--no-sync'];
    const initdb = this.#spawn('initdb', args);
    const [log, [code]] = await Promise.all([initdb.stderr.toArray(), once(initdb, 'close')]);
    if (code !== 0) throw new Error(`initdb failed:\n${log.join('')}`);
    // Another program may take the port after freePort() has found it and before the server binds it.
    for (let attempt = 1; !this.#process; attempt++) {
      this.port = await freePort();
      await this.start().catch((error) => {
        if (attempt === START_ATTEMPTS) throw error;
      });
    }
  }

  /** Starts the server on its port, unless it is running. `settings` apply until the next stop. */
  async start(settings = {}) {
    if (this.#process) return;
    const all = { ...this.#setup.settings, ...settings, port: this.port };
    const child = this.#spawn(
      'postgres',
      Object.entries(all).map(([name, value]) => `--${name}=${value}`),
    );
    await new Promise((resolve, reject) => {
      let log = '';
      const listen = (text) => {
        log += text;
        if (!log.includes('ready to accept connections')) return;
        child.stderr.off('data', listen).resume();
        resolve();
      };
      child.stderr.on('data', listen);
      child.on('error', reject).on('close', () => reject(new Error(`PostgreSQL did not start:\n${log}`)));
    });
    this.#process = child;
  }

  /** Stops the server in immediate mode. As after a crash, the next start has to run recovery. */
  async stop() {
    const child = this.#process;
    this.#process = undefined;
    if (child?.kill('SIGQUIT')) await once(child, 'exit');
  }
}

/**
 * Starts `count` servers. `settings` are PostgreSQL parameters, such as `{ fsync: 'off' }`. The result has:
 * - `urls`: one empty database on each server.
 * - `newDatabases()`: creates another empty database on each server, and returns their URLs.
 * - `servers`: each has `url(database)`, `stop()` and `start(settings)`.
 * - `stop()`: stops all servers and removes their files.
 */
export async function startServers(count, settings = {}) {
  const programs = requireInstallation().folder;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-postgres-'));
  const account = serverAccount();
  const password = randomBytes(12).toString('hex');
  const passwordFile = path.join(folder, 'password');
  fs.writeFileSync(passwordFile, password);
  if (account.uid) for (const owned of [folder, passwordFile]) fs.chownSync(owned, account.uid, account.gid);

  const base = { listen_addresses: '127.0.0.1', unix_socket_directories: '', max_prepared_transactions: 16 };
  const setup = { folder, account, password, programs, settings: { ...base, ...settings } };
  const servers = Array.from({ length: count }, (_, i) => new Server(setup, path.join(folder, `data-${i}`)));
  const remove = () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  const onExit = () => {
    for (const server of servers) server.stop();
    remove();
  };
  const stop = async () => {
    process.off('exit', onExit);
    await Promise.all(servers.map((server) => server.stop()));
    remove();
  };
  process.on('exit', onExit);

  const results = await Promise.allSettled(servers.map((server) => server.create(passwordFile)));
  const failed = results.find(({ status }) => status === 'rejected');
  if (failed) {
    await stop();
    throw failed.reason;
  }

  const urls = servers.map((server) => server.url());
  return { servers, urls, newDatabases: () => createDatabases(urls), stop };
}
