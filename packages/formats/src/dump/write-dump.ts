import { dumpLine } from './dump-bytes.ts';
import { type DumpHeader, formatHeader } from './dump-header.ts';
import type { DumpRecord } from './read-dump.ts';

const CHUNK = 64 * 1024;

/** Yields a dump in the format that Berkeley DB's db_load reads, in chunks. */
export async function* writeDump(header: DumpHeader, records: AsyncIterable<DumpRecord>): AsyncGenerator<Buffer> {
  let lines = [formatHeader(header)];
  let size = 0;
  const add = (bytes: Uint8Array) => {
    lines.push(dumpLine(bytes, header.isPrintable));
    size += bytes.length + 2;
  };
  for await (const [key, value] of records) {
    if (header.hasKeys) add(typeof key === 'number' ? Buffer.from(String(key)) : key);
    add(value);
    if (size < CHUNK) continue;
    yield Buffer.concat(lines);
    lines = [];
    size = 0;
  }
  yield Buffer.concat([...lines, Buffer.from('DATA=END\n')]);
}
