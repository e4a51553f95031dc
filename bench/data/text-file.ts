import { closeSync, fsyncSync, openSync, writeFileSync } from 'node:fs';

const LINES_PER_WRITE = 10_000;

/** Writes a header and a line for each row. The file is synced, so that its writeback cannot disturb a timed run. */
export function writeLines(
  path: string,
  header: string,
  from: number,
  to: number,
  lineOf: (row: number) => string,
): void {
  const file = openSync(path, 'w');
  writeFileSync(file, header);
  for (let start = from; start < to; start += LINES_PER_WRITE) {
    let text = '';
    for (let row = start; row < Math.min(start + LINES_PER_WRITE, to); row++) text += lineOf(row);
    writeFileSync(file, text);
  }
  fsyncSync(file);
  closeSync(file);
}
