import type { InvoiceLine } from '../data/invoices.ts';
import { openTable, type Schema } from './duckdb-table.ts';
import type { FileLoader, InvoiceStore } from './store.ts';

const LINES: Schema = {
  table: 'lines',
  columns: {
    invoice: 'TEXT',
    line: 'INTEGER',
    tracking: 'TEXT',
    customer: 'TEXT',
    city: 'TEXT',
    product: 'TEXT',
    description: 'TEXT',
    quantity: 'INTEGER',
    price: 'DOUBLE',
    discount: 'DOUBLE',
    paid: 'BOOLEAN',
    ordered: 'TEXT',
    shipped: 'TEXT',
    note: 'TEXT',
  },
  key: ['invoice', 'line'],
  indexes: { tracking: 'UNIQUE INDEX', customer: 'INDEX' },
};

export async function openStore(folder: string): Promise<InvoiceStore & FileLoader> {
  const lines = await openTable<InvoiceLine>(folder, LINES);
  return { ...lines, findByKey: (invoice, line) => lines.select('invoice = ? AND line = ?', [invoice, line]) };
}
