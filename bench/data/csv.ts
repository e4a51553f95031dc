import { closeSync, fsyncSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { COLUMNS, type DataSet, type Item, itemOf } from './inventory.ts';
import { INVOICE_COLUMNS, type InvoiceSet, invoiceLineOf } from './invoices.ts';

const LINES_PER_WRITE = 10_000;
const quote = (text: string): string => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

function itemText(row: number, data: DataSet): string {
  const { sku, name, price, quantity, category, vendor } = itemOf(row, data);
  return `${sku},${quote(name)},${price},${quantity},${category},${vendor}\n`;
}

function invoiceText(row: number, data: InvoiceSet): string {
  const line = invoiceLineOf(row, data);
  const cells = { ...line, price: line.price.toFixed(2), discount: line.discount?.toFixed(2) };
  return `${INVOICE_COLUMNS.map((column) => quote(String(cells[column] ?? ''))).join()}\r\n`;
}

/** Synced, so that the system does not write the file back during a timing. */
export function writeCsv(path: string, data: DataSet | InvoiceSet, from: number, to: number): void {
  const file = openSync(path, 'w');
  writeFileSync(file, data.variant === 'wide' ? `${INVOICE_COLUMNS.join()}\r\n` : `${COLUMNS.join()}\n`);
  for (let start = from; start < to; start += LINES_PER_WRITE) {
    let text = '';
    for (let row = start; row < Math.min(start + LINES_PER_WRITE, to); row++) {
      text += data.variant === 'wide' ? invoiceText(row, data) : itemText(row, data);
    }
    writeFileSync(file, text);
  }
  fsyncSync(file);
  closeSync(file);
}

function splitQuoted(line: string): string[] {
  const cells = [...line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g)];
  return cells.map(([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'));
}

/** The peers' parser. It knows the columns and that no cell has a line break, which a CSV library could not assume. */
export function* readCsv(path: string): Generator<Item> {
  const text = readFileSync(path, 'utf8');
  for (let start = text.indexOf('\n') + 1; start < text.length; ) {
    const end = text.indexOf('\n', start);
    const line = text.slice(start, end);
    const [sku, name, price, quantity, category, vendor] = line.includes('"') ? splitQuoted(line) : line.split(',');
    yield { sku, name, price: Number(price), quantity: Number(quantity), category, vendor };
    start = end + 1;
  }
}
