/**
 * The invoice data set, which is designed to differ from the inventory. A line is a pure function of its row number and
 * the data set. The lines of an invoice are adjacent, and the invoices are in random order.
 */
import { scatter } from './inventory.ts';

export interface InvoiceSet {
  rows: number;
  customers: number;
  variant: 'wide';
}

/** The key is `invoice` and `line`. A null is written as an empty CSV cell. */
export interface InvoiceLine {
  invoice: string;
  line: number;
  tracking: string;
  customer: string;
  city: string;
  product: string;
  description: string;
  quantity: number;
  price: number;
  discount: number | null;
  paid: boolean;
  ordered: string;
  shipped: string | null;
  note: string | null;
}

/** The index on `tracking` is unique. */
export const INVOICE_INDEXES = ['tracking', 'customer'] as const;
export type InvoiceIndex = (typeof INVOICE_INDEXES)[number];

export const INVOICE_COLUMNS: (keyof InvoiceLine)[] = [
  'invoice',
  'line',
  'tracking',
  'customer',
  'city',
  'product',
  'description',
  'quantity',
  'price',
  'discount',
  'paid',
  'ordered',
  'shipped',
  'note',
];

const ROWS_PER_CUSTOMER = 20;
const MAX_LINES = 8;
const MAX_WORDS = 12;
const ORDER_DAYS = 1461;
const MAX_DAYS_TO_SHIP = 14;

const GIVEN_NAMES = ['Ada', 'Bartholomew', 'Chen', 'Dolores', 'Emeka', 'Freya', 'Ivan', 'Priya', 'Tom', 'Yusuf', 'Zoë'];
const SURNAMES = ['Abara', 'Brown', 'Fitzgerald', 'Kim', 'Lindqvist', 'Müller', 'Nguyen', "O'Neill", 'Rossi'];
const CITIES = [
  'Leeds',
  'Oslo',
  'Nairobi',
  'Buenos Aires',
  'Washington, D.C.',
  'Pune',
  'Perth',
  'Łódź',
  '東京',
  'Lyon',
];
const WORDS = `steel oak linen folding cordless outdoor spare large lamp shelf kettle hinge bracket cable rug
  with for and set of two waterproof adjustable replacement grey red matt pack kit frame cover`.split(/\s+/);
const REMARKS = ['leave at the door', 'fragile, this way up', 'ring "Reception"', 'не звонить', 'a gift 🎁'];
const DATES = Array.from({ length: ORDER_DAYS + MAX_DAYS_TO_SHIP }, (_, day) =>
  new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10),
);

export const invoiceSet = (rows: number): InvoiceSet => ({
  rows,
  customers: Math.ceil(rows / ROWS_PER_CUSTOMER),
  variant: 'wide',
});

const pick = (list: string[], number: number): string => list[number % list.length];
const digits = (number: number, width: number): string => String(number).padStart(width, '0');

/** Returns the first row of a row's invoice. Each block of 8 rows is split at random, into invoices of 1 to 8 lines. */
function firstRowOfInvoice(row: number): number {
  const block = row - (row % MAX_LINES);
  const cut = block + (scatter(block, 20) % MAX_LINES);
  return row < cut ? block : cut;
}

function descriptionOf(row: number): string {
  const random = scatter(row, 21);
  const length = 1 + (random % MAX_WORDS);
  const words = Array.from({ length }, (_, at) => pick(WORDS, scatter(random + at, 22))).join(' ');
  return (random >>> 8) % 10 === 0 ? `${words}, ${1 + (random >>> 26)}" wide` : words;
}

export function invoiceLineOf(row: number, { customers }: InvoiceSet): InvoiceLine {
  const first = firstRowOfInvoice(row);
  const ofInvoice = (seed: number, range: number) => scatter(first, seed) % range;
  const ofLine = (seed: number, range: number) => scatter(row, seed) % range;
  const customer = ofInvoice(23, customers);
  const day = ofInvoice(24, ORDER_DAYS);
  return {
    invoice: `INV-${DATES[day].slice(0, 4)}-${digits(scatter(first, 25), 10)}`,
    line: row - first + 1,
    tracking: `TRK${scatter(row, 26).toString(36).toUpperCase().padStart(7, '0')}`,
    customer: `${pick(GIVEN_NAMES, customer)} ${pick(SURNAMES, customer)} ${customer}`,
    city: pick(CITIES, scatter(customer, 27)),
    product: `P-${ofLine(28, 50_000)}`,
    description: descriptionOf(row),
    quantity: 1 + ofLine(29, 500),
    price: (1 + ofLine(30, 250_000)) / 100,
    discount: ofLine(31, 3) === 0 ? (1 + ofLine(32, 40)) / 100 : null,
    paid: ofInvoice(33, 5) > 0,
    ordered: DATES[day],
    shipped: ofLine(34, 8) > 0 ? DATES[day + ofLine(35, MAX_DAYS_TO_SHIP)] : null,
    note: ofLine(36, 5) === 0 ? pick(REMARKS, scatter(row, 37)) : null,
  };
}
