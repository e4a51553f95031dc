/** The interfaces that an engine's `openStore` returns. An engine implements only what its trials need. */

import type { Environment } from 'slicedb';
import type { IndexName, Item, Vendor } from '../data/inventory.ts';
import type { InvoiceIndex, InvoiceLine } from '../data/invoices.ts';

/** A result that may be synchronous, so that synchronous peers do not pay for a promise. */
export type Awaitable<T> = T | Promise<T>;

export type Open<S> = () => Awaitable<S>;

export type Visit<T = Item> = (record: T) => void;

export interface Closable {
  close(): Awaitable<unknown>;
}

/** The calls needed to prepare a store for another program to load, and to check its contents afterwards. */
export interface CheckedStore extends Closable {
  addVendors(list: Vendor[]): Awaitable<unknown>;
  find(index: IndexName, key: string): Awaitable<Item[]>;
  scan(visit: Visit, options?: { anyOrder?: boolean }): Awaitable<void>;
}

export interface FileLoader extends Closable {
  loadFile(path: string): Awaitable<unknown>;
}

export interface FileStore extends CheckedStore, FileLoader {}

export interface InsertStore extends FileStore {
  insert(item: Item): Promise<unknown>;
}

export interface Store extends InsertStore {
  load(items: Item[]): Awaitable<unknown>;
  updateQuantity(item: Item): Promise<unknown>;
  /** Returns an item. The trials only ask for items that exist. */
  get(sku: string): Item;
  scanFrom(sku: string, limit: number): Awaitable<Item[]>;
  /** Finishes any background work that a load leaves behind. */
  compact?(): Promise<unknown>;
}

/** A store of invoice lines, which the benchmark only loads and checks. */
export interface InvoiceStore extends Closable {
  /** Creates whatever must exist before the load. */
  create(): Awaitable<unknown>;
  findByKey(invoice: string, line: number): Awaitable<InvoiceLine[]>;
  find(index: InvoiceIndex, key: string): Awaitable<InvoiceLine[]>;
  scan(visit: Visit<InvoiceLine>): Awaitable<void>;
}

export interface SlicedbStore extends Store {
  env: Environment;
  overwrite(item: Item): Promise<unknown>;
}
