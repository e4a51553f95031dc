import { spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { open } from 'slicedb';
import { expect } from 'vitest';
import { tempFolder } from './fixture.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const AS_TERMINAL = fileURLToPath(new URL('./as-terminal.cjs', import.meta.url));

/** Splits a command line at the spaces that are not inside single quotes, as a shell does. */
const wordsOf = (line) => (line.match(/'[^']*'|\S+/g) ?? []).map((word) => word.replace(/^'(.*)'$/s, '$1'));

/**
 * Creates a folder with the given files, and returns functions that run the `slicedb` command in it. The folder is
 * removed when the test ends.
 */
export function workspace(files = {}) {
  const root = tempFolder();
  const [folder, temporary] = ['work', 'tmp'].map((name) => join(root, name));
  for (const made of [folder, temporary]) mkdirSync(made);
  const path = (name) => join(folder, name);
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);

  function start(line, { env, terminal } = {}) {
    const child = spawn(process.execPath, [...(terminal ? ['--require', AS_TERMINAL] : []), CLI, ...wordsOf(line)], {
      cwd: folder,
      env: { ...process.env, TMPDIR: temporary, TERM: 'xterm', NO_COLOR: '', FORCE_COLOR: undefined, ...env },
    });
    const seen = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (text) => {
        seen[name] += text;
      });
    }
    // A command that fails may exit without reading its input, which breaks the pipe.
    child.stdin.on('error', () => {});
    const ended = new Promise((resolve) =>
      child.on('close', (code, signal) => resolve({ code: code ?? signal, ...seen })),
    );
    return { child, ended };
  }

  function run(line, options = {}) {
    const { child, ended } = start(line, options);
    child.stdin.end(options.input);
    return ended;
  }

  async function ok(line, options) {
    const result = await run(line, options);
    expect(result.code, result.stderr).toBe(0);
    return result;
  }

  return {
    path,
    start,
    run,
    ok,
    read: (name) => readFileSync(path(name), 'utf8'),
    json: async (line) =>
      (await ok(line)).stdout
        .split('\n')
        .filter(Boolean)
        .map((text) => JSON.parse(text)),
    /** Lists every file and folder in the workspace and in the command's temporary folder. */
    listing: () => [folder, temporary].flatMap((top) => readdirSync(top, { recursive: true })).sort(),
    async fails(line, code, message, options) {
      const result = await run(line, options);
      expect(result.stderr).toMatch(message);
      expect(result.stderr).not.toMatch(/^\s+at /m);
      expect(result).toMatchObject({ code, stdout: '' });
      return result;
    },
  };
}

export const SHOP_FILES = {
  'vendors.csv': 'name,city,zip\nAcme,Duluth,01234\nBolt & Co,Köln,50667\n',
  'items.csv':
    'sku,name,price,vendor\nA-1,Zulu Nut,1.20,Acme\nA-2,Fig,0.5,Acme\nB-1,Zulu Nut,1.25,Bolt & Co\nB-2,Kiwi,,\n',
};

/** Returns a workspace that has a store named `shop`, with vendors and their items. */
export async function shop(files = {}) {
  const space = workspace({ ...SHOP_FILES, ...files });
  const env = await open(space.path('shop'), { slices: 2 });
  const [vendors, items] = [await env.database('vendors'), await env.database('items')];
  await items.associate('name', { field: 'name' });
  await vendors.associateForeign(await items.associate('vendor', { field: 'vendor' }), { onDelete: 'cascade' });
  await vendors.loadFile(space.path('vendors.csv'), { key: 'name' });
  await items.loadFile(space.path('items.csv'), { key: 'sku' });
  await env.close();
  return space;
}
