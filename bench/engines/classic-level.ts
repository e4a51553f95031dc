import { ClassicLevel } from '#classic-level';
import { readCsv } from '../data/csv.ts';
import type { IndexName, Item, ItemRow } from '../data/inventory.ts';
import { groupCommit } from './group-commit.ts';
import { INDEXES, indexEntries, requireVendor, sortedBySku } from './manual-indexes.ts';
import type { Store } from './store.ts';

type Pair = [key: string, value: string];

const MIB = 2 ** 20;
const PUTS_PER_BATCH = 100_000;
const SYNC = { sync: true };
/** Unlike gets, iterators do not add the blocks that they read to the cache unless they are told to. */
const CACHED = { fillCache: true };

// Prefixing the keys directly is faster than using sublevels.
const itemKey = (sku: string): string => `item\0${sku}`;
const parentKey = (name: string): string => `parent\0${name}`;
const indexKey = (index: IndexName, key: string, sku = ''): string => `${index}\0${key}\0${sku}`;
const AFTER_ITEMS = 'item\x01';
const encode = ({ sku, name, price, quantity, category, vendor }: Item): string =>
  JSON.stringify([sku, name, price, quantity, category, vendor]);

function decode(text: string): Item {
  const [sku, name, price, quantity, category, vendor]: ItemRow = JSON.parse(text);
  return { sku, name, price, quantity, category, vendor };
}

export async function openStore(folder: string): Promise<Store> {
  const db = new ClassicLevel(folder, { cacheSize: 1024 * MIB, writeBufferSize: 64 * MIB, maxFileSize: 32 * MIB });
  await db.open();
  const checkVendor = (name: string) => requireVendor(db.getSync(parentKey(name)) !== undefined, name);

  /** Writes synced batches, building each while the previous one is written. Several batches are not atomic. */
  async function putAll(pairs: Iterable<Pair>): Promise<void> {
    let batch = db.batch();
    let writing: Promise<void> | undefined;
    for (const [key, value] of pairs) {
      if (batch.put(key, value).length < PUTS_PER_BATCH) continue;
      await writing;
      writing = batch.write(SYNC);
      batch = db.batch();
    }
    await writing;
    await batch.write(SYNC);
  }

  function* loadPairs(list: Iterable<Item>): Generator<Pair> {
    const sorted = sortedBySku(list);
    for (const item of sorted) yield [itemKey(item.sku), encode(item)];
    for (const index of INDEXES) {
      for (const [key, skus] of indexEntries(sorted, index)) {
        if (index === 'vendor') checkVendor(key);
        for (const sku of skus) yield [indexKey(index, key, sku), ''];
      }
    }
  }

  const write = groupCommit((writes: Pair[][]) => putAll(writes.flat()));

  return {
    addVendors: (list) => putAll(list.map((vendor) => [parentKey(vendor.name), JSON.stringify(vendor)])),
    load: (list) => putAll(loadPairs(list)),
    loadFile: (path) => putAll(loadPairs(readCsv(path))),
    insert(item) {
      checkVendor(item.vendor);
      const entries = INDEXES.map((index): Pair => [indexKey(index, item[index], item.sku), '']);
      return write([[itemKey(item.sku), encode(item)], ...entries]);
    },
    updateQuantity: (item) => write([[itemKey(item.sku), encode(item)]]),
    get: (sku) => decode(db.getSync(itemKey(sku)) as string),
    async find(index, key) {
      const prefix = indexKey(index, key);
      const entries = await db.keys({ gte: prefix, lt: `${prefix}\x7f`, ...CACHED }).all();
      return entries.map((entry) => decode(db.getSync(itemKey(entry.slice(prefix.length))) as string));
    },
    scanFrom: async (sku, limit) =>
      (await db.values({ gte: itemKey(sku), lt: AFTER_ITEMS, limit, ...CACHED }).all()).map(decode),
    async scan(visit) {
      const values = db.values({ gte: itemKey(''), lt: AFTER_ITEMS, highWaterMarkBytes: MIB, ...CACHED });
      for (let page = await values.nextv(1000); page.length > 0; page = await values.nextv(1000)) {
        for (const text of page) visit(decode(text));
      }
      await values.close();
    },
    // A load leaves overlapping files, which reads would have to merge and would start compacting.
    compact: () => db.compactRange('', '\x7f'),
    close: () => db.close(),
  };
}
