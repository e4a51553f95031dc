// Builds stores from a seed, with every access method, binding, kind of index and type of value. `observe` reads
// everything in such a store, so that two stores can be compared.
import fc from 'fast-check';

const text = fc.string({ unit: 'binary', maxLength: 8 });
const bytes = fc.uint8Array({ maxLength: 12 });
const bigint = fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt());
const AWKWARD_NAMES = ['$bigint', '$$Date', '$', '$oid', 'value', 'open', 'constructor', 'toJSON', '7', ''];
const fieldName = fc.oneof(fc.constantFrom(...AWKWARD_NAMES), text).filter((name) => name !== '__proto__');
const fieldsOf = (value, name = fieldName) => fc.array(fc.tuple(name, value), { maxLength: 4 }).map(Object.fromEntries);

const VIEWS = [
  ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView],
];
const view = fc
  .tuple(fc.constantFrom(...VIEWS), fc.uint8Array({ minLength: 16, maxLength: 16 }), fc.constantFrom(0, 8, 16))
  .map(([View, content, length]) => new View(content.buffer.slice(0, length)));

const { tuple, anything } = fc.letrec((tie) => ({
  tuple: fc.oneof(
    { maxDepth: 2 },
    ...[fc.constant(null), fc.boolean(), fc.double({ noNaN: true }), bigint, text, bytes],
    fc.date({ noInvalidDate: true }),
    fc.array(tie('tuple'), { maxLength: 3 }),
  ),
  anything: fc.oneof(
    { maxDepth: 3 },
    ...[tie('tuple'), view, bytes.map(Buffer.from)],
    fc.constantFrom(undefined, Number.NaN, Infinity, -Infinity, new Date(Number.NaN), /a\/[/]\n"/giu, /(?:)/),
    fc.array(tie('anything'), { maxLength: 3 }),
    fc.array(tie('anything'), { maxLength: 3 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie('anything'), tie('anything')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
    fieldsOf(tie('anything')),
  ),
}));

const reversed = {
  name: 'reversed',
  encode: (given) => Buffer.from(given).reverse(),
  decode: (stored) => Buffer.from(stored).reverse().toString(),
};
const wrapped = {
  name: 'wrapped',
  encode: (value) => Buffer.from(`<${JSON.stringify(value)}`),
  decode: (stored) => JSON.parse(Buffer.from(stored).toString().slice(1)),
};

const topFields = fieldsOf(anything, fc.oneof(fieldName, fc.constant('__proto__')));
const KEYS = [
  ['tuple', tuple],
  ['utf8', text],
  ['bytes', bytes],
  [reversed, text],
];
const VALUES = [
  ['msgpack', fc.oneof(anything, topFields).filter((value) => value !== undefined)],
  [
    'json',
    fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fieldsOf(fc.constantFrom('\ud800', 1e21), fc.oneof(fieldName, fc.constant('__proto__'))),
    ),
  ],
  ['tuple', tuple],
  ['utf8', text],
  ['bytes', bytes],
  [wrapped, fc.jsonValue({ maxDepth: 1 })],
];
const METHODS = [
  { type: 'btree' },
  { type: 'hash' },
  { type: 'btree', duplicates: 'unsorted' },
  { type: 'hash', duplicates: 'sorted' },
  { type: 'recno' },
  { type: 'queue', recordLength: 2000 },
];
const SLICINGS = [undefined, { parts: 1 }, { before: ';' }, (key) => typeof key, undefined];

const isNumbered = ({ type }) => type === 'recno' || type === 'queue';

/**
 * Plans one database for each pair of an access method and a value binding. The seed picks each database's key binding
 * and slice callback.
 */
function plainPlans(seed) {
  return METHODS.flatMap((method, m) =>
    VALUES.map(([value, values], v) => {
      const [key, keys] = isNumbered(method)
        ? ['tuple', fc.integer({ min: 1, max: 99 })]
        : KEYS[(seed + m + v) % KEYS.length];
      const sliceBy = SLICINGS[(seed + 2 * m + v) % SLICINGS.length];
      const pad = method.recordLength && value !== wrapped ? 0 : undefined;
      return { name: `${m}/${v} "é"`, options: { ...method, key, value, sliceBy, pad }, keys, values };
    }),
  );
}

const PEOPLE_INDEXES = [
  ['mail', { field: 'contact.mail' }, { unique: true, local: true }],
  ['both', { field: ['team', 'boss'] }, { immutable: true, version: 3 }],
  ['tags', { field: 'tags' }, { multiple: true, key: 'utf8' }],
  ['backwards', { field: 'contact.mail' }, { key: reversed, unique: true, local: true }],
  ['lengths', ({ tags }) => tags.map((tag) => tag.length), { multiple: true }],
  ['boss', { field: 'boss' }, {}, 'people', { onDelete: 'nullify' }],
  ['team', ({ team }) => team, {}, 'teams', { onDelete: 'nullify', nullify: (person) => ({ ...person, team: null }) }],
];
const TEAM_INDEXES = [['lead', { field: 'lead' }, {}, 'people', { onDelete: 'cascade' }]];
/** Two databases with foreign keys: people refer to people and to teams, and teams refer to people. */
const LINKED_PLANS = [
  { name: 'people', options: { sliceBy: (id) => id % 3 }, indexes: PEOPLE_INDEXES },
  { name: 'teams', options: { value: wrapped }, indexes: TEAM_INDEXES },
];

/** Opens or creates every database and index, and supplies the callbacks and custom bindings that they need. */
export async function declareAll(env, seed) {
  const plans = [...plainPlans(seed), ...LINKED_PLANS];
  const opened = await Promise.all(plans.map(({ name, options }) => env.database(name, options)));
  const databases = new Map(opened.map((db) => [db.name, db]));
  const indexes = [];
  for (const { name, indexes: wanted } of LINKED_PLANS) {
    for (const [indexName, keyOf, options, parent, rule] of wanted) {
      indexes.push(await databases.get(name).associate(indexName, keyOf, options));
      if (parent) await databases.get(parent).associateForeign(indexes.at(-1), rule);
    }
  }
  return { databases, indexes };
}

async function fillPlain(db, { options, keys, values }, seed) {
  const someKeys = fc.sample(keys, { seed, numRuns: options.duplicates ? 8 : 40 });
  const puts = fc.sample(values, { seed, numRuns: options.value === 'msgpack' ? 200 : 40 }).map((value, i) =>
    db.put(someKeys[i % someKeys.length], value).catch((error) => {
      const isRefusedRightly = error.code === 'DB_KEYEXIST' || /__proto__|a record has 2000/.test(error.message);
      if (!isRefusedRightly) throw error;
    }),
  );
  await Promise.all(puts);
  if (isNumbered(options)) await db.delete(await db.append((await db.values({ limit: 1 }).toArray())[0]));
}

async function fillLinked(people, teams, seed) {
  const person = (id, tags, more) => ({ contact: { mail: `${id}@example.org` }, tags, ...more });
  const tags = fc.sample(fc.array(text, { maxLength: 3 }), { seed, numRuns: 300 });
  await people.load(tags.map((own, id) => [id, person(id, own, { boss: (id * 7 + 1) % 300 })]));
  await teams.load([0, 1, 2].map((id) => [`t${id}`, { lead: 299 - id }]));
  await Promise.all([300, 301, 302].map((id) => people.put(id, person(id, [], { boss: id - 1, team: `t${id % 3}` }))));
}

export async function fillAll({ databases }, seed) {
  await Promise.all(plainPlans(seed).map((plan, i) => fillPlain(databases.get(plan.name), plan, seed * 100 + i)));
  await fillLinked(databases.get('people'), databases.get('teams'), seed);
}

/**
 * Converts a value to a form that shows what deep equality ignores: classes, the order of fields and entries, and the
 * bits of a NaN in a typed array.
 */
export function spelledOut(value) {
  if (typeof value !== 'object' || value === null) return value;
  const kind = Object.getPrototypeOf(value).constructor.name;
  if (ArrayBuffer.isView(value))
    return [kind, Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')];
  if (kind === 'Date' || kind === 'RegExp') return [kind, String(value.valueOf())];
  return [kind, ...Array.from(kind === 'Object' ? Object.entries(value) : value, spelledOut)];
}

/**
 * Returns everything that a program can read from the store. It also writes: it appends to each recno and queue
 * database to learn the next record number, and adds an unsorted duplicate to see where it sorts.
 */
export async function observe({ databases, indexes }) {
  const entriesOf = async (reader) => (await reader.entries().toArray()).map(spelledOut);
  const seen = [...databases.values()].map(async (db) => {
    const [info, entries, [first]] = [
      await db.describe(),
      await entriesOf(db),
      await db.entries({ limit: 1 }).toArray(),
    ];
    const found = spelledOut(await db.getMany(await db.keys().toArray()));
    if (info.duplicates === 'unsorted') await db.put(first.key, first.value);
    const next = isNumbered(info) ? await db.append(first.value) : spelledOut(await db.getAll(first.key));
    return { info, entries, found, next };
  });
  return Promise.all([...seen, ...indexes.map(entriesOf)]);
}
