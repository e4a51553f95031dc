import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from 'slicedb';
import { afterAll, beforeAll, expect } from 'vitest';

/**
 * Opens one store for a whole test file, and returns functions that load files into its databases. After the last test,
 * the store must pass `verify()` and no temporary file may be left.
 */
export function fileLoads() {
  const folder = mkdtempSync(join(tmpdir(), 'slicedb-files-'));
  const path = (name) => join(folder, name);
  let env;
  let made = 0;
  beforeAll(async () => {
    env = await open(path('store'), { slices: 2, durability: 'os' });
  });
  afterAll(async () => {
    const report = await env.verify();
    await env.close();
    const leftovers = readdirSync(folder, { recursive: true }).filter((name) => /slicedb-input|\.tmp$/.test(name));
    rmSync(folder, { recursive: true });
    expect(report.problems).toEqual([]);
    expect(leftovers).toEqual([]);
  });

  const database = (options) => env.database(`db${made++}`, options);

  /** Writes `content` to a file and loads it. By default, it loads into a new database with `id` as the key column. */
  async function load(content, { db: given, name = 'input.txt', ...options } = {}) {
    const db = given ?? (await database());
    const notices = [];
    writeFileSync(path(name), content);
    const result = await db.loadFile(path(name), { key: 'id', ...options, onNotice: (text) => notices.push(text) });
    return {
      db,
      result,
      said: notices.join('\n'),
      keys: await db.keys().toArray(),
      values: await db.values().toArray(),
    };
  }

  /** Checks that loading `content` fails with `message` and stores nothing. */
  async function refuses(content, message, options = {}) {
    const db = options.db ?? (await database());
    const before = await db.count();
    await expect(load(content, { ...options, db })).rejects.toMatchObject({
      name: 'DbError',
      message: expect.stringMatching(message),
    });
    expect(await db.count()).toBe(before);
  }

  /** Loads several files in one call. `contents` maps each file's name to its content. */
  async function loadAll(contents, { db: given, ...options } = {}) {
    const db = given ?? (await database());
    const notices = [];
    for (const [name, content] of Object.entries(contents)) writeFileSync(path(name), content);
    const onNotice = (text) => notices.push(text);
    const result = await db.loadFile(Object.keys(contents).map(path), { key: 'id', ...options, onNotice });
    return { db, result, said: notices.join('\n'), values: await db.values().toArray() };
  }

  const numbered = async () => ({ db: await database({ type: 'recno' }), key: undefined });

  const rejectsIn = (name) =>
    readFileSync(path(name), 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));

  return { path, database, load, loadAll, refuses, numbered, rejectsIn };
}

/**
 * Returns more lines than the loader samples to infer column types. `row` makes each line from its index. Keys that
 * start with the index sort before keys that start with a letter.
 */
export const manyRows = (row, count = 12_000) =>
  Array.from({ length: count }, (_, index) => `${row(index)}\n`).join('');
