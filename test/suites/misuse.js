import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { callback, pointBinding } from './callbacks.js';
import { bytes, keysOf } from './records.js';
import { family, sharedStore } from './stores.js';

const same = (value) => value;
const part = (offset, length) => ({ partial: { offset, length } });
const nest = (depth) => (depth === 0 ? 1 : [nest(depth - 1)]);
const cyclic = {};
cyclic.self = cyclic;

/** Each case in these tables has a description of the mistake, a pattern for the error message, and the call. */
const DEFINITIONS = [
  ['a second function for one index', /once/, ({ plain }) => plain.associate('function', same)],
  ['an index on duplicates', /duplicates/, ({ unsorted }) => unsorted.associate('i', same)],
  [
    'a parent with duplicates',
    /duplicates/,
    ({ sorted, byField }) => sorted.associateForeign(byField, { onDelete: 'abort' }),
  ],
  [
    'nullify with another rule',
    /nullify/,
    ({ raw, byField }) => raw.associateForeign(byField, { onDelete: 'cascade', nullify: same }),
  ],
  [
    'no nullify for a function',
    /nullify/,
    ({ raw, byFunction }) => raw.associateForeign(byFunction, { onDelete: 'nullify' }),
  ],
  ['an unknown rule', /'restrict'/, ({ raw, byField }) => raw.associateForeign(byField, { onDelete: 'restrict' })],
  ['no rule', /onDelete/, ({ raw, byField }) => raw.associateForeign(byField)],
  ['a database for an index', /not an index/, ({ raw, plain }) => raw.associateForeign(plain, { onDelete: 'abort' })],
  ['dropping a rule that is not there', /no foreign key/, ({ raw, byField }) => raw.dropForeign(byField)],
  ['a string for a key creator', /key creator/, ({ plain }) => plain.associate('i', 'name')],
  ['a field of bytes', /no fields/, ({ raw }) => raw.associate('i', { field: 'length' })],
  ['a missing module', /cannot be imported/, ({ plain }) => plain.associate('i', { module: './no-such-module.js' })],
  ['a missing export', /'absent'/, ({ plain }) => plain.associate('i', callback('absent'))],
  ['no parts', /parts/, ({ plain }) => plain.setSliceCallback({ parts: 0 })],
  ['an empty separator', /slice callback/, ({ plain }) => plain.setSliceCallback({ before: '' })],
  ...['', 'x'.repeat(256), 1].map((name) => ['a bad name', /name/, ({ env }) => env.database(name)]),
  ...[
    [{ type: 'heap' }, /'heap'/],
    [{ type: 'queue' }, /recordLength/],
    [{ type: 'recno', duplicates: 'sorted' }, /duplicates/],
    [{ type: 'recno', key: 'utf8' }, /record numbers/],
    [{ type: 'recno', recordLength: 4, pad: 256 }, /pad/],
    [{ recordLength: 4 }, /recordLength/],
    [{ value: { name: 'half' } }, /encode and decode/],
  ].map(([options, message]) => [JSON.stringify(options), message, ({ env }) => env.database('new', options)]),
];

const CALLS = [
  ['put on a secondary', /Put the record into the database/, ({ byField }) => byField.put('k', {})],
  ['noDupData without duplicates', /noDupData/, ({ plain }) => plain.put('k', {}, { noDupData: true })],
  ['noDupData on unsorted ones', /noDupData/, ({ unsorted }) => unsorted.put('k', bytes(''), { noDupData: true })],
  ['noDupData on a queue', /noDupData/, ({ queue }) => queue.put(1, bytes(''), { noDupData: true })],
  ['append on a btree', /append/, ({ plain }) => plain.append({})],
  ['consume on a btree', /consume/, ({ plain }) => plain.consume()],
  ...['get', 'has', 'delete'].map((method) => [`${method} of record 0`, /from 1/, ({ queue }) => queue[method](0)]),
  ...[0, -1, 1.5, '1'].map((key) => [`put of record ${key}`, /from 1/, ({ queue }) => queue.put(key, bytes(''))]),
  ['a record too long', /4 bytes/, ({ queue }) => queue.put(1, bytes('12345'))],
  ['a part that changes a fixed length', /fixed/, ({ queue }) => queue.put(1, bytes('ab'), part(0, 1))],
  ['a part beyond a fixed length', /fixed/, ({ queue }) => queue.put(1, bytes('ab'), part(3, 2))],
  ['a part with duplicates', /cursor/, ({ unsorted }) => unsorted.put('new', bytes('a'), part(0, 1))],
  ['a part of an object', /'bytes'/, ({ plain }) => plain.get('k', part(0, 1))],
  ['a negative part', /offset/, ({ raw }) => raw.get('k', part(-1, 1))],
  ['a part past the largest value', /256 MiB/, ({ raw }) => raw.put('k', bytes('a'), part(2 ** 40, 1))],
  ...[Number.NaN, undefined, {}, new Date(Number.NaN), [1, undefined], new Uint16Array(1)].map((key) => [
    'an invalid key',
    /database 'db\d+'.*cannot be a key/,
    ({ plain }) => plain.put(key, {}),
  ]),
  ['an ill-formed key', /surrogate/, ({ plain }) => plain.get('\ud800')],
  ['a key nested too deeply', /100/, ({ plain }) => plain.get(nest(101))],
  ['a number for a utf8 key', /string/, ({ raw }) => raw.get(1)],
  ['a string for bytes', /Uint8Array/, ({ raw }) => raw.put('k', 'text')],
  ['an object for a tuple value', /cannot be/, ({ sorted }) => sorted.put('k', {})],
  ['an undefined value', /undefined/, ({ plain }) => plain.put('k')],
  ...[{ same }, new Error('x'), Promise.resolve()].map((value) => [
    'a value that is not data',
    /cannot be stored/,
    ({ plain }) => plain.put('k', value),
  ]),
  ['a value that contains itself', /itself/, ({ plain }) => plain.put('k', cyclic)],
  ['a negative limit', /limit/, ({ plain }) => keysOf(plain, { limit: -1 })],
  ['one key for getMany', /array/, ({ plain }) => plain.getMany('k')],
  ['no buffer', /Uint8Array/, ({ raw }) => raw.getInto('k', [])],
  ['an empty join', /at least one/, ({ plain }) => plain.join([]).toArray()],
  ["another database's index in a join", /cannot use/, ({ raw, byField }) => raw.join([[byField, 1]]).toArray()],
  ['no transaction', /txn/, ({ plain }) => plain.put('k', {}, { txn: {} })],
  [
    'a txn and a snapshot',
    /not both/,
    ({ env, plain }) => plain.get('k', { txn: env.begin(), snapshot: env.snapshot() }),
  ],
  ['no work', /function/, ({ env }) => env.transaction()],
  ['no records', /iterable/, ({ plain }) => plain.load({ k: 1 })],
  ['a controller for a signal', /AbortSignal/, ({ plain }) => plain.load([], { signal: new AbortController() })],
  ['no progress function', /onProgress/, ({ plain }) => plain.load([], { onProgress: true })],
  ['no pair', /pair/, ({ plain }) => plain.load([{ key: 1, value: 1 }])],
  ['an unknown onDuplicate', /'skip'/, ({ plain }) => plain.load([], { onDuplicate: 'skip' })],
  ['a transaction in place of the options', /\{ txn \}/, ({ env, plain }) => plain.put('k', {}, env.begin())],
  ['a snapshot in place of the options', /\{ snapshot \}/, ({ env, plain }) => plain.get('k', env.snapshot())],
  ['a transaction in place of a range', /\{ txn \}/, ({ env, plain }) => keysOf(plain, env.begin())],
  ['a load in a transaction', /transaction/, ({ env, plain }) => plain.load([['k', {}]], { txn: env.begin() })],
];

export function misuse(backend) {
  describe(`${backend.name}: misuse is EINVAL`, () => {
    const store = sharedStore(backend);
    let made;
    const handles = () => {
      made ??= (async () => {
        const plain = await store.database({}, [['stored', { n: 1 }]]);
        return {
          env: store.env,
          plain,
          byField: await plain.associate('field', { field: 'n' }),
          byFunction: await plain.associate('function', ({ n }) => n),
          raw: await store.database({ key: 'utf8', value: 'bytes' }),
          queue: await store.database({ type: 'queue', value: 'bytes', recordLength: 4 }),
          unsorted: await store.database({ duplicates: 'unsorted', value: 'bytes' }),
          sorted: await store.database({ duplicates: 'sorted' }, [['stored', 1]]),
        };
      })();
      return made;
    };

    test.each([...DEFINITIONS, ...CALLS])('%s (%#)', async (_name, message, call) => {
      const given = await handles();
      const before = (await store.env.stat()).databases;
      expect((await refusal('EINVAL', () => call(given))).message).toMatch(message);
      expect((await store.env.stat()).databases).toEqual(before);
    });

    test('a new cursor has no current record', async () => {
      const { plain } = await handles();
      await store.env.transaction(async (txn) => {
        for (const call of ['current', 'nextDup', 'prevDup', 'count', 'put', 'delete']) {
          expect((await refusal('EINVAL', plain.cursor({ txn })[call]({}))).message).toContain('no record yet');
        }
      });
    });

    test('cursor writes that are not allowed', async () => {
      const { plain, sorted, byField } = await handles();
      const txn = store.env.begin();
      const writes = [
        [plain.cursor(), /needs a txn/, (cursor) => cursor.put({})],
        [plain.cursor(), /needs a txn/, (cursor) => cursor.delete()],
        [byField.cursor({ txn }), /index/, (cursor) => cursor.put({})],
        [plain.cursor({ txn }), /unsorted/, (cursor) => cursor.put({}, { where: 'after' })],
        [sorted.cursor({ txn }), /unsorted/, (cursor) => cursor.put(0, { where: 'before' })],
        [plain.cursor({ txn }), /'last'/, (cursor) => cursor.put({}, { where: 'last' })],
      ];
      for (const [cursor, message, write] of writes) {
        await cursor.first();
        expect((await refusal('EINVAL', write(cursor))).message).toMatch(message);
        await cursor.close();
      }
      await txn.abort();
    });

    test('a call into the store from inside any kind of callback', async () => {
      const { env, plain } = await handles();
      let calls;
      const calling = (result) => () => {
        const reads = [() => plain.get('k'), () => plain.getSync('k'), () => keysOf(plain), () => plain.cursor()];
        const others = [() => plain.put('k', {}), () => env.begin(), () => env.database('new'), () => env.close()];
        calls?.push(...[...reads, ...others].map((call) => refusal('EINVAL', call)));
        return result;
      };
      const [sliced, bound, indexed] = await Promise.all(
        [{ sliceBy: calling('') }, { value: { ...pointBinding, encode: calling(bytes('ab')) } }, {}].map((options) =>
          store.database(options),
        ),
      );
      await indexed.associate('i', calling(1));
      const { parents, children } = await family(store, { onDelete: 'nullify', nullify: calling({}) }, ['p']);
      await children.put('k', { parent: 'p' });
      for (const write of [...[sliced, bound, indexed].map((db) => () => db.put('k', 1)), () => parents.delete('p')]) {
        calls = [];
        await write();
        expect(calls).not.toEqual([]);
        await Promise.all(calls);
      }
      calls = undefined;
    });
  });
}
