// Recognises binary file formats by their magic bytes.

import { invalid } from '@slicedb/encoding';
import { shellWord } from '../wording.ts';
import { readBytes, type TextFile } from './file-window.ts';

export type Container = 'gzip' | 'zstd' | 'zip' | 'parquet';

const HEAD = 512;

/** Patterns for a file's first bytes, in hex. A zstd file may begin with a skippable frame. */
const CONTAINERS: [Container, RegExp][] = [
  ['gzip', /^1f8b/],
  ['zstd', /^(28b52ffd|5.2a4d18)/],
  ['zip', /^504b(0304|0506)/],
  ['parquet', /^50415231[01]/],
];

const pipe = (command: string) => (file: string) => `Pipe it in: ${command} ${file} | slicedb load HOME DB -`;

/** Formats that cannot be loaded, each with advice on how to convert it. */
const OTHER_FORMATS: [at: number, signature: string, kind: string, remedy: (file: string) => string][] = [
  [
    0,
    '\xd0\xcf\x11\xe0',
    'an old or encrypted Excel workbook',
    () => 'Save it as .xlsx without a password, or as CSV.',
  ],
  [0, '\xfd7zXZ\x00', 'compressed with xz', pipe('xz -dc')],
  [4, '1AY&SY', 'compressed with bzip2', pipe('bzip2 -dc')],
  [0, '\x04\x22\x4d\x18', 'compressed with lz4', pipe('lz4 -dc')],
  [0, '7z\xbc\xaf', 'a 7-Zip archive', () => 'Unpack it, and load its files.'],
  [257, 'ustar\x00', 'a tar archive', (file) => `Unpack it, and load its files: tar -xf ${file}`],
  [257, 'ustar  \x00', 'a tar archive', (file) => `Unpack it, and load its files: tar -xf ${file}`],
  [0, 'PARE\x15', 'an encrypted Parquet file', () => 'Export it without encryption.'],
  [0, 'ARROW1\x00', 'an Arrow file', () => 'Export it as Parquet.'],
  [0, '%PDF-', 'a PDF document', () => 'Export its table as CSV.'],
  [0, 'SQLite format 3\x00', 'an SQLite database', () => 'Export a table as CSV.'],
  [0, 'VERSION=3\nformat=', 'the output of db_dump', () => 'Read it with slicedb restore.'],
];

export function containerOf(head: Buffer): Container | undefined {
  const hex = head.toString('hex', 0, 5);
  return CONTAINERS.find(([, signature]) => signature.test(hex))?.[0];
}

export function refuseOtherFormats(file: TextFile): void {
  const head = readBytes(file, 0, HEAD).toString('latin1');
  const other = OTHER_FORMATS.find(([at, signature]) => head.startsWith(signature, at));
  if (other) throw invalid(`${file.name} is ${other[2]}, which load does not read. ${other[3](shellWord(file.name))}`);
}
