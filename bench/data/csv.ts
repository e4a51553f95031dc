import { readFileSync } from 'node:fs';
import { COLUMNS, type DataSet, type Item, itemOf } from './inventory.ts';
import { INVOICE_COLUMNS, type InvoiceSet, invoiceLineOf } from './invoices.ts';
import { writeLines } from './text-file.ts';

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

export function writeCsv(path: string, data: DataSet | InvoiceSet, from: number, to: number): void {
  if (data.variant === 'wide')
    writeLines(path, `${INVOICE_COLUMNS.join()}\r\n`, from, to, (row) => invoiceText(row, data));
  else writeLines(path, `${COLUMNS.join()}\n`, from, to, (row) => itemText(row, data));
}

function splitQuoted(line: string): string[] {
  const cells = [...line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g)];
  return cells.map(([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'));
}

/** Parses items for the peers. For speed, it assumes the inventory's columns and no line breaks within cells. */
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
