/** What a contestant's `openStore` gives. Each offers as much as the trials that it takes part in need. */

import type { Environment } from 'slicedb';
import type { IndexName, Item, Vendor } from '../data/inventory.ts';
import type { InvoiceIndex, InvoiceLine } from '../data/invoices.ts';

/** The synchronous peers are not made to pay for a promise. */
export type Awaitable<T> = T | Promise<T>;

export type Open<S> = () => Awaitable<S>;

export type Visit<T = Item> = (record: T) => void;

export interface Closable {
  close(): Awaitable<unknown>;
}

/** Enough to prepare a store that another program loads, and to check it afterwards. */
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
  /** The trials ask only for items that exist. */
  get(sku: string): Item;
  scanFrom(sku: string, limit: number): Awaitable<Item[]>;
}

/** The second data set's store, which is only loaded and checked. */
export interface InvoiceStore extends Closable {
  /** Makes what must be there before the load. */
  create(): Awaitable<unknown>;
  findByKey(invoice: string, line: number): Awaitable<InvoiceLine[]>;
  find(index: InvoiceIndex, key: string): Awaitable<InvoiceLine[]>;
  scan(visit: Visit<InvoiceLine>): Awaitable<void>;
}

export interface SlicedbStore extends Store {
  env: Environment;
  overwrite(item: Item): Promise<unknown>;
}
