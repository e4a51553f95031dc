import assert from 'node:assert/strict';
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { test as nodeTest } from 'node:test';
import { open } from 'slicedb';

export const NO_ADDON = ['--require', path.resolve('no-addon.cjs')];

/** What a test works with. Its stores are verified and closed, and its processes are killed, when it ends. */
class Fixture {
  /** Every test runs at a path that has a space and is not ASCII. The runner removes the folder. */
  folder = fs.mkdtempSync(path.resolve('Grüße 日本 '));
  home = path.join(this.folder, 'störe');
  #stores = new Set();
  #processes = [];

  async open(options, home = this.home) {
    const env = await open(home, options);
    this.#stores.add(env);
    return env;
  }

  close(env) {
    this.#stores.delete(env);
    return env.close();
  }

  /**
   * Starts a process, whose `run(work, ...args)` calls `work(context, ...args)` there. The function is sent as text, so
   * it cannot use the test's variables. `context` has `fs` and the package's `open`.
   */
  startProcess(execArgv = []) {
    const child = fork('child.js', { execArgv, stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
    const exited = once(child, 'exit');
    const calls = [];
    child.on('message', ({ id, result, error }) =>
      error ? calls[id].reject(Object.assign(new Error(), error)) : calls[id].resolve(result),
    );
    const started = {
      run: (work, ...args) =>
        new Promise((resolve, reject) => {
          child.send({ id: calls.push({ resolve, reject }) - 1, source: String(work), args }, () => {});
          exited.then(() => reject(new Error('The process has ended')));
        }),
      async kill() {
        child.kill('SIGKILL');
        await exited;
      },
    };
    this.#processes.push(started);
    return started;
  }

  /** Starts a process that has the store open as `context.env`, and its database 'db' as `context.db`. */
  async openElsewhere(options, execArgv) {
    const other = this.startProcess(execArgv);
    const openThere = async (context, home, options) => {
      context.env = await context.open(home, options);
      context.db = await context.env.database('db');
    };
    await other.run(openThere, this.home, options);
    return other;
  }

  /** Runs a Node program in the test's folder, and resolves with its exit code and output. */
  node(program, args = []) {
    return new Promise((resolve) => {
      execFile(process.execPath, [path.resolve(program), ...args], { cwd: this.folder }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      );
    });
  }

  command(line) {
    return this.node('node_modules/slicedb/dist/cli.js', line.split(' '));
  }

  /** Runs a command that must succeed, and returns its output. */
  async ok(line) {
    const { code, stdout, stderr } = await this.command(line);
    assert.equal(code, 0, `${line}: ${stderr}`);
    return stdout.trim();
  }

  write(name, text) {
    fs.writeFileSync(path.join(this.folder, name), text);
    return path.join(this.folder, name);
  }

  async verify() {
    for (const env of this.#stores) assert.deepEqual(await env.verify(), { ok: true, problems: [] });
  }

  async end() {
    await Promise.all(this.#processes.map(({ kill }) => kill()));
    await Promise.all([...this.#stores].map((env) => env.close()));
  }
}

export function test(name, body) {
  nodeTest(name, { timeout: 90_000 }, async (context) => {
    const fixture = new Fixture();
    context.after(() => fixture.end());
    await body(fixture);
    await fixture.verify();
  });
}

export const rows = (count, first = 0) =>
  Array.from({ length: count }, (_, i) => [first + i, { group: (first + i) % 10, text: `row ${first + i}` }]);

export const csvOf = (count, first = 0) =>
  `id,group\r\n${rows(count, first)
    .map(([id, { group }]) => `k${id},g${group}\r\n`)
    .join('')}`;

/** The files that instances hold in place of lock sockets. */
export const lockFilesIn = (home) => fs.readdirSync(home).filter((name) => /^slicedb-\w+\.\w+$/.test(name));
