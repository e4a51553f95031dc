import { open } from 'slicedb';
import type { InvoiceLine } from '../data/invoices.ts';
import type { Options } from './index.ts';
import type { InvoiceStore } from './store.ts';

/** Prepares and reads back the store that `slicedb load` loads. Nothing here is timed. */
export async function openStore(folder: string, { slices }: Options): Promise<InvoiceStore> {
  const env = await open(folder, { slices });
  const lines = await env.database<[string, number], InvoiceLine>('lines');
  return {
    // There is nothing to do: open() has created the store, and the load's flags declare the indexes.
    create() {},
    findByKey: (invoice, line) => lines.getAll([invoice, line]),
    // Without a key creator, associate() only opens a stored index, so an index that the load missed is an error.
    find: async (index, key) => (await lines.associate<string>(index)).getAll(key),
    async scan(visit) {
      for await (const line of lines.values()) visit(line);
    },
    close: () => env.close(),
  };
}
