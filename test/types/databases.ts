import { type Database, DbError, type Entry, type Environment, type Key, open } from 'slicedb';
import { type Item, type Point, points, typeOf } from './shop.js';

declare const env: Environment;
declare const item: Item;

export async function explicitTypes() {
  const items = await env.database<[string, number], Item>('items', { sliceBy: ([customer]) => customer });
  typeOf(await items.get(['c7', 1])).is<Item | undefined>(true);
  typeOf(await items.keys({ prefix: ['c7'] }).toArray()).is<[string, number][]>(true);
  for await (const entry of items.entries()) typeOf(entry).is<Entry<[string, number], Item>>(true);
  await items.load([[['c7', 1], item]]);
  await items.load(new Map<[string, number], Item>(), { signal: AbortSignal.timeout(1), onDuplicate: 'error' });
  await items.setSliceCallback({ module: new URL('file:///slicing.js'), export: 'customerOf' });
  typeOf(await env.database<string>('keyed', { type: 'hash' })).is<Database<string, unknown>>(true);
  typeOf(await env.database<Point, string>('custom', { key: points })).is<Database<Point, string>>(true);

  // @ts-expect-error: the key is an array
  await items.get('c7');
  // @ts-expect-error: the value lacks fields
  await items.put(['c7', 1], { name: 'Nut' });
  // @ts-expect-error: the binding is for another type
  await env.database<string, Item>('items', { value: points });
  // @ts-expect-error: there is no such option
  await env.database('items', { duplicate: 'sorted' });
}

export async function inferredTypes() {
  typeOf(await env.database('a')).is<Database<Key, unknown>>(true);
  typeOf(await env.database('b', { duplicates: 'sorted' })).is<Database<Key, unknown>>(true);
  typeOf(await env.database('c', { key: 'utf8', value: 'bytes' })).is<Database<string, Uint8Array>>(true);
  typeOf(await env.database('d', { key: points, value: 'tuple' })).is<Database<Point, Key>>(true);
  typeOf(await env.database('e', { type: 'queue', recordLength: 2, value: points })).is<Database<number, Point>>(true);

  const byBinding = await env.database('f', { key: 'utf8', value: 'utf8', sliceBy: (key) => key.slice(0, 2) });
  typeOf(byBinding).is<Database<string, string>>(true);
  const byCallback = await env.database('g', { value: 'utf8', sliceBy: (key: [string, number]) => key[0] });
  typeOf(byCallback).is<Database<[string, number], string>>(true);
  const byVariable: Database<string, Item> = await env.database('h', { type: 'hash' });
  const ofAnyKind: Database[] = [byVariable, byBinding];
  return ofAnyKind;
}

export const genericWrapper = <K extends Key, V>(name: string): Promise<Database<K, V>> =>
  env.database<K, V>(name, { sliceBy: { parts: 1 } });

export async function disposal() {
  await using store = await open('home', { slices: 2, durability: 'os' });
  const items = await store.database<string, Item>('items');
  await using txn = store.begin();
  using snapshot = store.snapshot();
  await using cursor = items.cursor({ txn });
  typeOf(await cursor.seek('A-1')).is<Entry<string, Item> | undefined>(true);
  typeOf(await store.transaction((txn) => items.count({ txn }))).is<number>(true);

  // @ts-expect-error: a snapshot takes no writes
  await items.put('A-1', item, { snapshot });
  // @ts-expect-error: the transaction goes inside the options
  await items.put('A-1', item, txn);
}

export function errors(error: unknown) {
  if (!(error instanceof DbError)) return false;
  typeOf(error.size).is<number | undefined>(true);
  // @ts-expect-error: there is no such code
  return error.code === 'DB_NOTFOUND';
}
