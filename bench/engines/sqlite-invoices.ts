import { join } from 'node:path';
import Database from '#better-sqlite3';
import type { InvoiceLine } from '../data/invoices.ts';
import { INVOICE_HEAP, toSql } from './sqlite-schema.ts';
import type { InvoiceStore } from './store.ts';

const BOOLEANS: Record<string, boolean> = { true: true, false: false };

/** A stored row. The shell keeps an empty cell as '' and a boolean as text, and the load does not convert them. */
type Row = Omit<InvoiceLine, 'discount' | 'paid'> & { discount: number | ''; paid: string };

const toLine = (row: Row): InvoiceLine => ({
  ...row,
  discount: row.discount === '' ? null : row.discount,
  paid: BOOLEANS[row.paid],
  shipped: row.shipped || null,
  note: row.note || null,
});

/** Prepares and reads back the store that the shell loads. Nothing here is timed. */
export function openStore(folder: string): InvoiceStore {
  const db = new Database(join(folder, 'store.db'));
  const select = (clause: string) => db.prepare<Row>(`SELECT * FROM lines ${clause}`);
  return {
    create: () => db.exec(`${toSql(INVOICE_HEAP.pragmas)} ${INVOICE_HEAP.tables}`),
    findByKey: (invoice, line) =>
      select('INDEXED BY by_key WHERE invoice = ? AND line = ?').all(invoice, line).map(toLine),
    find: (index, key) => select(`INDEXED BY by_${index} WHERE ${index} = ?`).all(key).map(toLine),
    scan(visit) {
      for (const row of select('').iterate()) visit(toLine(row));
    },
    close: () => db.close(),
  };
}
