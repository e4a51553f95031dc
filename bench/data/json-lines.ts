import { readFileSync } from 'node:fs';
import { type DataSet, type Item, itemOf } from './inventory.ts';
import { writeLines } from './text-file.ts';

export function writeJsonLines(path: string, data: DataSet): void {
  writeLines(path, '', 0, data.rows, (row) => `${JSON.stringify(itemOf(row, data))}\n`);
}

/** Parses items for the peers. It reads the whole file at once, so it costs little more than `JSON.parse`. */
export function* readJsonLines(path: string): Generator<Item> {
  const text = readFileSync(path, 'utf8');
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf('\n', start);
    yield JSON.parse(text.slice(start, end));
    start = end + 1;
  }
}
