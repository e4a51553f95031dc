// Stores text that begins with U+FEFF in every place where text can be, and reads it back.
import assert from 'node:assert/strict';
import { open } from '../../../dist/index.mjs';

/** msgpackr decodes strings of up to 15 bytes, of up to 64, and longer ones in three different ways. */
const MARKED = [0, 20, 100, 70_000].map((length) => `\ufeff${'x'.repeat(length)}`);
const NAME = MARKED[2];

const recordOf = (text) => ({
  nested: { text, twice: `\ufeff${text}`, [NAME]: [text] },
  [NAME]: new Map([[text, new Set([text, new RegExp(NAME)])]]),
  bytes: Buffer.from(text),
});

async function write(env) {
  const db = await env.database(NAME);
  await db.associate(NAME, { field: 'nested.text' });
  for (const text of MARKED.slice(2)) await db.put(text, recordOf(text));
  await db.load(MARKED.slice(0, 2).map((text) => [text, recordOf(text)]));
  await (await env.database('padded', { type: 'recno', recordLength: 200, pad: 0xdb })).append([NAME]);
  for (const value of ['msgpack', 'json', 'utf8', 'tuple']) await (await env.database(value, { value })).put(1, NAME);
}

async function check(env) {
  assert.ok((await env.databaseNames()).includes(NAME));
  const index = await (await env.database(NAME)).associate(NAME);
  const entries = MARKED.map((text) => ({ key: text, primaryKey: text, value: recordOf(text) }));
  assert.deepEqual(await index.entries().toArray(), entries);
  assert.deepEqual(await (await env.database('padded')).get(1), [NAME]);
  for (const name of ['msgpack', 'json', 'utf8', 'tuple']) assert.equal(await (await env.database(name)).get(1), NAME);
  assert.deepEqual(await env.verify(), { ok: true, problems: [] });
}

/** Writes through the second of two instances, which in a shared folder is a client, and reads through a third. */
export async function roundTrip(location) {
  const openStore = Array.isArray(location) ? (await import('../../../dist/postgres.mjs')).openPostgres : open;
  const opened = [];
  try {
    for (const use of [() => {}, write, check]) {
      opened.unshift(await openStore(location, { shared: true, slices: 2 }));
      await use(opened[0]);
    }
  } finally {
    for (const env of opened) await env.close();
  }
  return new TextDecoder().decode(Buffer.from('\ufeffother decoders are unchanged'));
}
