import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from 'slicedb';
import { afterAll, beforeAll, expect } from 'vitest';

/** One store for a test file, and a way to load text into a database of it. It is verified at the end. */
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

  /** Into a new database unless `db` is given, by the key `id` unless another is. */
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

  /** Checks that the load fails with this message and stores nothing. */
  async function refuses(content, message, options = {}) {
    const db = options.db ?? (await database());
    const before = await db.count();
    await expect(load(content, { ...options, db })).rejects.toMatchObject({
      name: 'DbError',
      message: expect.stringMatching(message),
    });
    expect(await db.count()).toBe(before);
  }

  /** Like `load`, for several files by their names. */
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

/** Enough rows to reach past those that types are inferred from. Their keys sort before the letters. */
export const manyRows = (row, count = 12_000) =>
  Array.from({ length: count }, (_, index) => `${row(index)}\n`).join('');
