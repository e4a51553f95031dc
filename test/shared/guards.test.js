// Tests that the owner of a shared store rejects invalid requests. A mock client sends them to the store's own socket.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { BatchWriter, encodeTuple } from '@slicedb/encoding';
import fc from 'fast-check';
import { pack, unpack } from 'msgpackr';
import { expect, onTestFinished, test } from 'vitest';
import { PROTOCOL_VERSION } from '../../packages/sharing/src/rpc/protocol.ts';
import { runScenario } from '../support/child.js';
import { openForTest, tempHome } from '../support/fixture.js';
import { socketsIn } from '../support/owners.js';
import { nextWarning } from '../support/warnings.js';

const socketOf = (home) =>
  path.join(
    home,
    socketsIn(home).find((name) => name.endsWith('.commits')),
  );

function frameOf(body) {
  const length = Buffer.alloc(4);
  length.writeUInt32LE(body.length);
  return Buffer.concat([length, body]);
}

/**
 * Connects a mock client. Its `ask` returns 'ok', the code of the owner's error, or 'ended' if the owner disconnects.
 */
async function mockClient(home) {
  const socket = net.connect(socketOf(home)).on('error', () => {});
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  const ended = new Promise((resolve) => socket.on('close', () => resolve('ended')));
  let [heard, answer] = [Buffer.alloc(0), () => {}];
  socket.on('data', (bytes) => {
    for (heard = Buffer.concat([heard, bytes]); heard.length >= 4 && heard.length >= 4 + heard.readUInt32LE(); ) {
      const end = 4 + heard.readUInt32LE();
      const [kind, id, content] = unpack(heard.subarray(4, end));
      heard = heard.subarray(end);
      if (kind === 0) socket.write(frameOf(pack([1, id])));
      else answer(kind === 1 ? 'ok' : content[1]);
    }
  });
  const send = (bytes) => {
    socket.write(bytes);
    return Promise.race([ended, new Promise((resolve) => (answer = resolve))]);
  };
  const ask = (method, args) => send(frameOf(pack([0, 1, args, method])));
  const join = async () => [await ask('hello', { version: PROTOCOL_VERSION }), await ask('join', { sender: 'mock' })];
  return { send, ask, join };
}

async function ownedStore() {
  const home = tempHome();
  const env = await openForTest(home, { shared: true, slices: 1 });
  const db = await env.database('db');
  await db.put('k', 0);
  const isUnharmed = async () => (await db.update('k', (n) => n + 1)) > 0 && (await db.count()) === 1;
  return { home, isUnharmed };
}

function batchOf(tree, key = encodeTuple('k')) {
  const batch = new BatchWriter();
  batch.add(tree, key, 0, Buffer.from('value'));
  return batch.take();
}

const NO_READS = { points: Buffer.alloc(0), ranges: [] };
const COMMIT = {
  round: 0,
  reads: NO_READS,
  writes: batchOf(1000),
  droppedTrees: [],
  sync: false,
  receipt: { slot: 0, number: 1 },
};
const STAGE = { stream: 1000, tree: 1000, fresh: true, skip: { bits: Buffer.alloc(0) } };

// This test comes first, because a process gives each warning only once.
test('a message that cannot be read ends its connection with a warning', async () => {
  const { home, isUnharmed } = await ownedStore();
  const warning = nextWarning(/^Reading a message from another instance/);
  expect(await (await mockClient(home)).send(frameOf(pack([1, 99])))).toBe('ended');
  expect([(await warning).cause.message, await isUnharmed()]).toEqual(['Nothing was asked', true]);
});

test('another protocol version, and requests before a hello, are refused', async () => {
  const { home, isUnharmed } = await ownedStore();
  const { ask } = await mockClient(home);
  expect([
    await ask('commit', COMMIT),
    await ask('hello', { version: PROTOCOL_VERSION + 1 }),
    await ask('join', { sender: 'x' }),
  ]).toEqual(['EINVAL', 'DB_VERSION_MISMATCH', 'EINVAL']);
  expect(await isUnharmed()).toBe(true);
});

test('bytes that are no request end the connection', async () => {
  const { home, isUnharmed } = await ownedStore();
  const frames = [[0xc1], [0x93, 1], [], [...pack('text')], [...pack([1, 99])], Array(100_000).fill(0x91)];
  for (const bytes of [Buffer.alloc(8, 0xff), ...frames.map((body) => frameOf(Buffer.from(body)))])
    expect(await (await mockClient(home)).send(bytes)).toBe('ended');
  expect(await isUnharmed()).toBe(true);
});

test('a malformed commit, or a step of a load out of order, is refused', async () => {
  const { home, isUnharmed } = await ownedStore();
  const { ask, join } = await mockClient(home);
  expect([...(await join()), await ask('startLoad', { id: 1 })]).toEqual(['ok', 'ok', 'ok']);
  const refused = [
    ...[0, 2, 4, 6, 8, 2 ** 31].map((tree) => ['commit', { ...COMMIT, writes: batchOf(tree) }]),
    ['commit', { ...COMMIT, writes: batchOf(1000).subarray(0, -1) }],
    ['commit', { ...COMMIT, writes: batchOf(1000, '') }],
    ['commit', { ...COMMIT, droppedTrees: [2] }],
    ['commit', { ...COMMIT, reads: { ...NO_READS, ranges: [{ tree: 16, range: { gte: '€', lt: '' } }] } }],
    ['reslice', { id: 1, count: 0, wantsProgress: false }],
    ['constructor', {}],
    ['add', { id: 1, parts: [batchOf(1000).subarray(1)], lineOffset: 0 }],
    ['add', { id: 1, parts: [], lineOffset: 0 }],
    ['stage', { id: 1, stage: STAGE }],
    ['stage', { id: 2, stage: STAGE }],
    ['commitLoad', { id: 1, change: COMMIT }],
    ['watch', { id: 1 }],
    ['takeLogged', { id: 1, round: 0, kind: 'writes' }],
    ['blockWrites', { id: 1 }],
    ['lockKeys', { id: 1, round: 0, locks: COMMIT.reads }],
  ];
  for (const [method, args] of refused)
    expect([method, args, await ask(method, args)]).toEqual([method, args, 'EINVAL']);
  expect([await ask('commit', COMMIT), await isUnharmed()]).toEqual(['ok', true]);
});

test('no field of a request fails the owner, whatever it holds', async () => {
  const { home, isUnharmed } = await ownedStore();
  const stepsFor = (tree) => [
    ['add', { parts: [batchOf(tree)], lineOffset: 0 }],
    ['hold', { hold: { writes: [tree], deletes: [], databases: ['other'] } }],
    ['stage', { stage: { ...STAGE, stream: tree, tree, records: undefined, unique: 'all', parent: 16 } }],
    ['previewScan', { tree, range: { gte: '', lt: '\xff' }, options: { limit: 1, bucket: 0 } }],
    ['commitLoad', { change: COMMIT }],
  ];
  const { ask, join } = await mockClient(home);
  await join();
  /**
   * Returns a copy of `value` with one field replaced by `junk`. Each choice picks the field at one level of nesting.
   */
  const spoiled = (value, [choice, ...rest], junk) => {
    if (value?.constructor !== Object || choice === undefined) return junk;
    const name = Object.keys(value)[choice % Object.keys(value).length];
    return { ...value, [name]: spoiled(value[name], rest, junk) };
  };
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.integer({ min: 100, max: 900 }),
    fc.uint8Array().map(Buffer.from),
  );
  let trees = 3000;
  const trial = async (step, choices, value) => {
    await ask('startLoad', { id: 1 });
    for (const [i, [method, args]] of stepsFor(++trees).entries())
      await ask(method, { id: 1, ...(i === step ? Object(spoiled(args, choices, value)) : args) });
    expect(await ask('endLoad', { id: 1 })).toBe('ok');
  };
  const choices = fc.array(fc.nat(), { minLength: 3, maxLength: 3 });
  await fc.assert(fc.asyncProperty(fc.nat(4), choices, junk, trial), { seed: 13, numRuns: 150 });
  expect(await isUnharmed()).toBe(true);
});

test.each([0o600, 0o640, 0o660, 0o666])(
  "the socket for commits has the permissions of the store's files (%i)",
  async (mode) => {
    const home = tempHome();
    await (await openForTest(home)).close();
    fs.chmodSync(path.join(home, 'slice-0/log-0'), mode);
    await openForTest(home, { shared: true });
    expect(fs.statSync(socketOf(home)).mode & 0o777).toBe(mode);
  },
);

// Only root can switch to another user.
test.runIf(process.getuid?.() === 0)(
  "another user's commit watermark file does not keep the store's user from writing",
  async () => {
    const home = tempHome();
    await (await openForTest(home)).close();
    execFileSync('chown', ['-R', 'nobody', path.dirname(home)]);
    fs.writeFileSync(path.join(home, 'slicedb.note'), '');
    expect(await runScenario('opening.writeAs', [home, fs.statSync(home).uid])).toBe('ok');
  },
);

test.runIf(process.getuid?.() === 0)(
  'a user who may only read the files can open a replica, and cannot commit',
  async () => {
    const { home } = await ownedStore();
    for (const folder of [path.dirname(home), home, `${home}/slicedb-scratch`]) fs.chmodSync(folder, 0o777);
    expect(await runScenario('opening.asNobody', [home])).toEqual({ joining: 'EACCES', replica: ['db'] });
  },
);
