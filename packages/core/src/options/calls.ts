// The options that each call takes, and the unknown options that it refuses because ignoring them would change its
// result.

export interface CallOptions {
  takes: readonly string[];
  /** Maps a refused option, spelled by `looseSpelling`, to advice on what to use instead. */
  refuses?: ReadonlyMap<string, string>;
  /** True if the options select records. Passing something else in their place, such as a key, is then an error. */
  isRange?: boolean;
  /**
   * Warns about a refused option even if its value is null or undefined. `truncate({ prefix: undefined })` is probably
   * a mistake, and it deletes every record.
   */
  warnsOfBlanks?: boolean;
  /** Refuses every unknown option. Set it only for a call that always did so, or existing programs could break. */
  isStrict?: boolean;
}

export const looseSpelling = (name: string): string => name.toLowerCase().replace(/[-_$]/g, '');

/** Ignoring one of these options changes no result, so a misspelling of it only gets a warning. */
export const ADVISORY = [
  'cacheSize',
  'loadMemory',
  'durability',
  'onProgress',
  'onNotice',
  'immutable',
  'stallTimeout',
];

const advice = (...groups: [names: string, advice: string][]): Map<string, string> =>
  new Map(groups.flatMap(([names, text]) => names.split(' ').map((name) => [looseSpelling(name), text] as const)));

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

const scan: CallOptions = {
  takes: [...SCOPE, ...BOUNDS, 'after', 'reverse', 'limit'],
  refuses: advice(...PEER_RANGE, NO_PARTS),
  isRange: true,
};
const get: CallOptions = { takes: [...SCOPE, 'partial'] };
const write: CallOptions = { takes: ['txn'] };
const nothing: CallOptions = { takes: [] };
const load = {
  takes: ['signal', 'onProgress', 'onDuplicate', 'txn'],
  refuses: advice([`noOverwrite onConflict ${OVERWRITING}`, "Use onDuplicate: 'error'."]),
};
const open = {
  takes: ['slices', 'create', 'readOnly', 'durability', 'loadMemory', 'cacheSize', 'shared', 'upgrade'],
  refuses: advice(['createIfMissing fileMustExist mustExist', 'Use create: false.']),
};
const FILE_OPTIONS =
  `key columns require types format encoding delimiter quote decimal null keepSpaces skipRows skipLast
  escape records sheet unpackLimit rejects onNotice`.split(/\s+/);

export const CALLS = {
  open,
  openPostgres: { ...open, takes: [...open.takes, 'stallTimeout'] },
  database: {
    takes: ['type', 'duplicates', 'key', 'value', 'recordLength', 'pad', 'sliceBy'],
    refuses: advice(['dup dups dupSort', "Use duplicates: 'sorted' or 'unsorted'."]),
  },
  transaction: { takes: ['retries'], refuses: advice(['maxRetries attempts', 'Use retries.']) },
  reslice: { takes: ['onProgress'] },
  removeDatabase: nothing,
  begin: nothing,
  snapshot: nothing,
  stat: nothing,
  verify: nothing,
  backup: nothing,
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
  'cursor.put': { takes: ['where', 'partial', 'txn'] },
  'cursor.delete': write,
  put: {
    takes: ['txn', 'noOverwrite', 'noDupData', 'partial'],
    refuses: advice([OVERWRITING, 'Use noOverwrite: true.']),
  },
  append: { takes: ['txn'], refuses: advice(['partial', 'Append a whole record.']) },
  consume: { takes: ['txn'], refuses: advice([`${ANY_RANGE} reverse`, 'It takes the first record.']) },
  update: { ...write, isStrict: true },
  delete: { takes: ['txn'], refuses: advice([ANY_RANGE.replace(' key ', ' '), 'Use deleteRange() for a range.']) },
  deleteRange: { takes: ['txn', ...BOUNDS], refuses: advice(...PEER_RANGE), isRange: true, isStrict: true },
  truncate: {
    takes: ['txn'],
    refuses: advice([`${ANY_RANGE} limit`, 'It deletes every record. Use deleteRange() for some of them.']),
    isRange: true,
    warnsOfBlanks: true,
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
    refuses: advice(['multiEntry multi', 'Use multiple: true.']),
  },
  'a key creator': {
    takes: ['field', 'module', 'export'],
    refuses: advice(['unique multiple local version', 'It goes in the options, which are the next argument.']),
  },
  associateForeign: { takes: ['onDelete', 'nullify'] },
  dropForeign: nothing,
  dropIndex: nothing,
} satisfies Record<string, CallOptions>;

export type CallName = keyof typeof CALLS;
