/** The inventory data set. A row is a pure function of its number and the data set, so any process can generate it. */

export interface DataSet {
  rows: number;
  /** The number of distinct item names. */
  names: number;
  variant: 'plain' | 'quoted' | 'skewed';
}

export interface Item {
  sku: string;
  name: string;
  price: number;
  quantity: number;
  category: string;
  vendor: string;
}

export type ItemAt = (row: number) => Item;

export type ItemRow = [sku: string, name: string, price: number, quantity: number, category: string, vendor: string];

export interface Vendor {
  name: string;
  city: string;
}

export type IndexName = 'name' | 'vendor';

export const COLUMNS: (keyof Item)[] = ['sku', 'name', 'price', 'quantity', 'category', 'vendor'];
export const VENDOR_COUNT = 1000;
const ROWS_PER_NAME = 20;
const KINDS = ['Red', 'Sweet', 'Wild', 'Dried', 'Golden', 'Baby', 'Smoked', 'Winter'];
const FOODS = ['Apple', 'Barley', 'Cashew', 'Date', 'Fennel', 'Guava', 'Leek', 'Millet', 'Olive', 'Quince', 'Yam'];
const CATEGORIES = ['fruits', 'grains', 'nuts', 'herbs', 'roots', 'greens'];

/** Hashes a 32-bit number. Every step is reversible, so distinct inputs have distinct outputs for one seed. */
export function scatter(number: number, seed: number): number {
  let bits = Math.imul(number + Math.imul(seed, 0x3c6ef372), 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca77);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae3d);
  return (bits ^ (bits >>> 16)) >>> 0;
}

export const dataSet = (rows: number, variant: DataSet['variant'] = 'plain'): DataSet => ({
  rows,
  names: Math.ceil(rows / ROWS_PER_NAME),
  variant,
});

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function skuOf(row: number): string {
  const bits = scatter(row, 1);
  return `K-${HEX_PAIRS[bits >>> 24]}${HEX_PAIRS[(bits >>> 16) & 255]}${HEX_PAIRS[(bits >>> 8) & 255]}${HEX_PAIRS[bits & 255]}`;
}

export function nameOf(number: number, { variant }: DataSet): string {
  const name = `${KINDS[number % KINDS.length]} ${FOODS[number % FOODS.length]} ${number}`;
  return variant === 'quoted' && number % 10 === 0 ? `${name}, "Crème"` : name;
}

export const vendorOf = (number: number): string => `Vendor ${number}`;

export const vendors = (): Vendor[] =>
  Array.from({ length: VENDOR_COUNT }, (_, number) => ({ name: vendorOf(number), city: `City ${number % 50}` }));

export function itemOf(row: number, data: DataSet): Item {
  const popular = data.variant === 'skewed' && row % 2 === 0;
  const random = scatter(row, 4);
  return {
    sku: skuOf(row),
    name: nameOf(popular ? 0 : scatter(row, 2) % data.names, data),
    price: ((random % 9973) + 1) / 100,
    quantity: random % 997,
    category: CATEGORIES[random % CATEGORIES.length],
    vendor: vendorOf(scatter(row, 3) % VENDOR_COUNT),
  };
}

/** Returns a copy with flat strings. V8 flattens concatenated strings on first use, which would distort a timing. */
export const flattened = <T>(value: T): T => JSON.parse(JSON.stringify(value));

export const itemsOf = (data: DataSet, from: number, to: number): Item[] =>
  Array.from({ length: to - from }, (_, i) => flattened(itemOf(from + i, data)));
