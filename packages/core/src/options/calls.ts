// The options that each call takes, and the unknown options that it refuses because ignoring them would change its
// result.

export interface CallOptions {
  takes: readonly string[];
  /** Maps a refused option, spelled by `looseSpelling`, to advice on what to use instead. */
  refuses?: ReadonlyMap<string, string>;
  /** True if the options select records. Passing something else in their place, such as a key, is then an error. */
  isRange?: boolean;
  /**
   * If set, the call ignores only these unknown options, and refuses the others whatever their value. It is for a call
   * that deletes every record, where `{ tenant: 1 }` or `{ prefix: undefined }` was meant to select some of them.
   */
  ignoresOnly?: readonly string[];
  /** Refuses every unknown option. Set it only for a call that always did so, or existing programs could break. */
  isStrict?: boolean;
}

export const looseSpelling = (name: string): string => name.toLowerCase().replace(/[-_$]/g, '');

/** Ignoring one of these options changes no result, so a misspelling of it only gets a warning. */
export const ADVISORY = [
  'cacheSize',
  'loadMemory',
  'durability',
  'writeOrder',
  'onProgress',
  'onNotice',
  'immutable',
  'stallTimeout',
];

const advice = (...groups: [names: string, advice: string][]): Map<string, string> =>
  new Map(groups.flatMap(([names, text]) => names.split(/\s+/).map((name) => [looseSpelling(name), text] as const)));

const SCOPE = ['txn', 'snapshot'];
const BOUNDS = ['gt', 'gte', 'lt', 'lte', 'prefix'];

/** The names that other stores use for range options, each with advice on what to use here. */
const PEER_RANGE: [string, string][] = [
  ['start startKey startAt from fromKey min lower lowerBound begin since ge', 'Use gte.'],
  ['startAfter above exclusiveStart exclusiveStartKey cursor', 'Use gt, or after with an entry.'],
  ['end endKey endAt endBefore to toKey max upper upperBound until before below le', 'Use lt or lte.'],
  ['inclusiveEnd', 'Use lte.'],
  ['startsWith beginsWith', 'Use prefix.'],
  ['offset skip page', 'To page, give after: the last entry of the page before.'],
  ['take first last top pageSize maxResults', 'Use limit.'],
  ['desc descending backward backwards order direction sort', 'Use reverse: true.'],
  ['key keys eq equals only', 'Use getAll(key) or getMany(keys), or the same key as gte and lte.'],
  ['where filter range query index', 'Give gt, gte, lt, lte or prefix, on the database or one of its indexes.'],
];
const ANY_RANGE = [...BOUNDS, 'after', ...PEER_RANGE.map(([names]) => names)].join(' ');
const NO_PARTS: [string, string] = ['partial', 'Only get, getSync and getInto read a part.'];
const OVERWRITING = 'ifAbsent ifNotExists noReplace overwrite upsert nx';
const ENCRYPTION: [string, string] = [
  'encryptionKey encryption encrypt encrypted cipher cipherKey password passphrase secret',
  'A store is not encrypted. Put it on an encrypted volume, or encrypt the values in a custom binding.',
];
const EXPIRY: [string, string] = [
  `ttl ttlMs ttlSeconds defaultTtl timeToLive maxAge ex px expire expires expiry expiration expirationTtl expireAt expiresAt expireIn
  expiresIn expireAfter expireAfterSeconds`,
  'Records stay until they are deleted. Index the expiry time and delete the expired ones, as docs/recipes.md shows.',
];
const IN_MEMORY: [string, string] = [
  'inMemory inMemoryOnly memory memoryOnly ephemeral temporary',
  'A store is always kept on disk. Open it in a temporary folder, and remove that afterwards.',
];
const CONDITIONAL: [string, string] = [
  'ifVersion ifMatch ifExists expectedVersion cas xx condition',
  'Read the record and write it in one transaction.',
];
const DRY_RUN: [string, string] = ['dryRun', 'The call would really change the store.'];
/** The unknown options that every call that stores records refuses. */
const STORING = [EXPIRY, ENCRYPTION, CONDITIONAL, DRY_RUN];

const scan: CallOptions = {
  takes: [...SCOPE, ...BOUNDS, 'after', 'reverse', 'limit'],
  refuses: advice(...PEER_RANGE, NO_PARTS),
  isRange: true,
};
const get: CallOptions = { takes: [...SCOPE, 'partial'] };
const write: CallOptions = { takes: ['txn'] };
const nothing: CallOptions = { takes: [] };
const removal: CallOptions = { takes: [], refuses: advice(DRY_RUN) };
const load = {
  takes: ['signal', 'onProgress', 'onDuplicate', 'txn'],
  refuses: advice([`noOverwrite onConflict ${OVERWRITING}`, "Use onDuplicate: 'error'."], ...STORING),
};
const open = {
  takes: ['slices', 'create', 'readOnly', 'durability', 'writeOrder', 'loadMemory', 'cacheSize', 'shared', 'upgrade'],
  refuses: advice(['createIfMissing fileMustExist mustExist', 'Use create: false.'], ENCRYPTION, EXPIRY, IN_MEMORY),
};
const FILE_OPTIONS =
  `key columns require types format encoding delimiter quote decimal null keepSpaces skipRows skipLast
  escape records sheet unpackLimit rejects onNotice`.split(/\s+/);

export const CALLS = {
  open,
  openPostgres: {
    takes: [...open.takes, 'stallTimeout'],
    refuses: new Map([
      ...open.refuses,
      ...advice(
        ['password ssl tls sslMode', 'Connection settings go in the URLs.'],
        ['schema', "A store is always in the schema 'slicedb'. Give each store its own database."],
      ),
    ]),
  },
  database: {
    takes: ['type', 'duplicates', 'key', 'value', 'recordLength', 'pad', 'sliceBy'],
    refuses: advice(['dup dups dupSort', "Use duplicates: 'sorted' or 'unsorted'."], ENCRYPTION, EXPIRY, IN_MEMORY),
  },
  transaction: { takes: ['retries'], refuses: advice(['maxRetries attempts', 'Use retries.']) },
  reslice: { takes: ['onProgress'] },
  removeDatabase: removal,
  begin: nothing,
  snapshot: nothing,
  stat: nothing,
  verify: nothing,
  backup: { takes: [], refuses: advice(ENCRYPTION) },
  salvage: { takes: ['schema', 'onProgress', 'signal'], isStrict: true },
  databaseNames: nothing,
  get,
  getSync: get,
  getInto: get,
  has: { takes: SCOPE },
  getMany: { takes: SCOPE, refuses: advice(NO_PARTS) },
  getAll: {
    takes: [...SCOPE, 'limit', 'reverse'],
    refuses: advice([ANY_RANGE, 'It takes limit and reverse. For more, use values() with gte and lte.'], NO_PARTS),
  },
  count: scan,
  entries: scan,
  keys: scan,
  values: scan,
  join: {
    takes: [...SCOPE, 'after', 'limit'],
    refuses: advice([`${ANY_RANGE} reverse`, 'A join goes in primary key order, and takes after and limit.']),
  },
  cursor: {
    takes: SCOPE,
    refuses: advice([`${ANY_RANGE} reverse limit`, 'Move it with seekRange(), or use entries().']),
  },
  'cursor.put': { takes: ['where', 'partial', 'txn'], refuses: advice(...STORING) },
  'cursor.delete': { ...write, refuses: advice(CONDITIONAL, DRY_RUN) },
  put: {
    takes: ['txn', 'noOverwrite', 'noDupData', 'partial'],
    refuses: advice([OVERWRITING, 'Use noOverwrite: true.'], ['merge', 'Use update().'], ...STORING),
  },
  append: { takes: ['txn'], refuses: advice(['partial', 'Append a whole record.'], ...STORING) },
  consume: { takes: ['txn'], refuses: advice([`${ANY_RANGE} reverse`, 'It takes the first record.']) },
  update: { ...write, isStrict: true },
  delete: {
    takes: ['txn'],
    refuses: advice([ANY_RANGE.replace(' key ', ' '), 'Use deleteRange() for a range.'], CONDITIONAL, DRY_RUN),
  },
  deleteRange: { takes: ['txn', ...BOUNDS], refuses: advice(...PEER_RANGE), isRange: true, isStrict: true },
  truncate: {
    takes: ['txn'],
    refuses: advice(DRY_RUN),
    isRange: true,
    ignoresOnly: [
      ...ADVISORY,
      ...'transaction snapshot sync flush timeout signal force cascade retries logger'.split(' '),
    ],
  },
  load,
  loadFile: {
    takes: [...load.takes, ...FILE_OPTIONS],
    refuses: new Map([
      ...load.refuses,
      ...advice(
        ['index indexes unique foreign', 'Call associate() and associateForeign() before the load.'],
        ['separator sep', 'Use delimiter.'],
        ['skip skipLines', 'Use skipRows.'],
      ),
    ]),
  },
  associate: {
    takes: ['txn', 'unique', 'multiple', 'immutable', 'local', 'create', 'key', 'version'],
    refuses: advice(
      ['multiEntry multi', 'Use multiple: true.'],
      ['where filter partialFilterExpression', 'Give a key creator that returns null for the records to leave out.'],
      ['collation caseInsensitive ignoreCase', 'Give a key creator that normalizes the key.'],
      EXPIRY,
    ),
  },
  'a key creator': {
    takes: ['field', 'module', 'export'],
    refuses: advice(['unique multiple local version', 'It goes in the options, which are the next argument.']),
  },
  associateForeign: { takes: ['onDelete', 'nullify'] },
  dropForeign: removal,
  dropIndex: removal,
} satisfies Record<string, CallOptions>;

export type CallName = keyof typeof CALLS;
