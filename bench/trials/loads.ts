import { storedContents } from '../data/contents.ts';
import { type DataSet, itemsOf, vendors } from '../data/inventory.ts';
import { storedInvoices } from '../data/invoice-contents.ts';
import type { InvoiceSet } from '../data/invoices.ts';
import type { CheckedStore, FileLoader, InvoiceStore, Open, Store } from '../engines/store.ts';
import { type Timing, timedWithClose } from './timing.ts';

export async function addVendors(open: Open<CheckedStore>): Promise<void> {
  const store = await open();
  await store.addVendors(vendors());
  await store.close();
}

export async function createInvoices(open: Open<InvoiceStore>): Promise<void> {
  const store = await open();
  await store.create();
  await store.close();
}

export async function loadFile(open: Open<FileLoader>, { file }: { file: string }): Promise<Timing> {
  const store = await open();
  return timedWithClose(store, () => store.loadFile(file));
}

/** Reopens a loaded store and compacts it, so that no timed run pays for replaying or compacting the load. */
export async function finishLoad(open: Open<Store>): Promise<void> {
  const store = await open();
  await store.compact?.();
  await store.close();
}

export async function loadObjects(open: Open<Store>, { data }: { data: DataSet }): Promise<Timing> {
  const items = itemsOf(data, 0, data.rows);
  const store = await open();
  return timedWithClose(store, () => store.load(items));
}

export async function readContents(
  open: Open<CheckedStore>,
  { data }: { data: DataSet },
): Promise<{ contents: string }> {
  const store = await open();
  const contents = await storedContents(store, data);
  await store.close();
  return { contents };
}

export async function readInvoices(
  open: Open<InvoiceStore>,
  { data }: { data: InvoiceSet },
): Promise<{ contents: string }> {
  const store = await open();
  const contents = await storedInvoices(store, data);
  await store.close();
  return { contents };
}
