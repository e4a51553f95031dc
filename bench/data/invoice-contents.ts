/** Summarizes the expected and the stored invoice lines as strings, which are equal if a store is correct. */
import type { InvoiceStore } from '../engines/store.ts';
import { hashText } from './contents.ts';
import { INVOICE_COLUMNS, INVOICE_INDEXES, type InvoiceLine, type InvoiceSet, invoiceLineOf } from './invoices.ts';

const SAMPLES = 20;

/** Rounds a number to hundredths, because SQLite may not parse a decimal to the nearest double. */
const inHundredths = (field: unknown): unknown => (typeof field === 'number' ? Math.round(field * 100) : field);

/** Counts lines and checksums all their fields, in any order. Fields are hashed as JSON, so their types matter. */
class Digest {
  count = 0;
  sum = 0;

  add(line: InvoiceLine): void {
    const fields = INVOICE_COLUMNS.map((column) => inHundredths(line[column]));
    this.sum = (this.sum + hashText(0, JSON.stringify(fields))) | 0;
    this.count++;
  }
}

type Digests = Record<'all' | 'key' | 'tracking' | 'customer', Digest>;

const newDigests = (): Digests => ({
  all: new Digest(),
  key: new Digest(),
  tracking: new Digest(),
  customer: new Digest(),
});

const describe = (digests: Digests): string =>
  Object.entries(digests)
    .map(([name, { count, sum }]) => `${name}: ${count} lines, checksum ${sum}`)
    .join('; ');

/** Returns the lines whose keys the check looks up. They are spread evenly over the file. */
function samplesOf(data: InvoiceSet): InvoiceLine[] {
  const rows = new Set(Array.from({ length: SAMPLES }, (_, at) => Math.floor((at * (data.rows - 1)) / (SAMPLES - 1))));
  return [...rows].map((row) => invoiceLineOf(row, data));
}

export function expectedInvoices(data: InvoiceSet): string {
  const digests = newDigests();
  const samples = samplesOf(data);
  for (const line of samples) for (const unique of [digests.key, digests.tracking]) unique.add(line);
  const customers = new Set(samples.map(({ customer }) => customer));
  for (let row = 0; row < data.rows; row++) {
    const line = invoiceLineOf(row, data);
    digests.all.add(line);
    if (customers.has(line.customer)) digests.customer.add(line);
  }
  return describe(digests);
}

export async function storedInvoices(store: InvoiceStore, data: InvoiceSet): Promise<string> {
  const digests = newDigests();
  const samples = samplesOf(data);
  await store.scan((line) => digests.all.add(line));
  for (const { invoice, line } of samples)
    for (const found of await store.findByKey(invoice, line)) digests.key.add(found);
  for (const index of INVOICE_INDEXES) {
    for (const key of new Set(samples.map((sample) => sample[index]))) {
      for (const found of await store.find(index, key)) digests[index].add(found);
    }
  }
  return describe(digests);
}
