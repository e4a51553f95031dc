import { isUtf8 } from 'node:buffer';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { invalid } from '@slicedb/encoding';
import type { Job } from '../job.ts';
import { inputName, isGzip, streamBytes } from './byte-stream.ts';
import { markedEncoding, recode, westernSample, wholeCharacters } from './encoding.ts';
import { fileError } from './file-errors.ts';
import { readBytes, type TextFile } from './file-window.ts';

const HEAD = 256 * 1024;

const OTHER_FORMATS: [signature: string, kind: string, remedy: string][] = [
  ['PK\x03\x04', 'a zip archive or an Excel workbook', 'Unpack it, or save the sheet as CSV.'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook', 'Save the sheet as CSV.'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', 'Pipe it in: zstd -dc FILE | slicedb load HOME DB -'],
  ['\xfd7zXZ\x00', 'compressed with xz', 'Pipe it in: xz -dc FILE | slicedb load HOME DB -'],
  ['BZh91AY&SY', 'compressed with bzip2', 'Pipe it in: bzip2 -dc FILE | slicedb load HOME DB -'],
  ['PAR1\x15', 'a Parquet file', 'Export it as CSV or JSON Lines.'],
  ['SQLite format 3\x00', 'an SQLite database', 'Export a table as CSV.'],
  ['VERSION=3\nformat=', 'the output of db_dump', 'Read it with slicedb restore.'],
];

/** The input as a file that any thread can read at any position. */
export interface Source {
  file: TextFile;
  /** Where the text begins, after a byte-order mark. */
  start: number;
  /** If not, it is taken for UTF-8 until a byte says otherwise. */
  isEncodingKnown: boolean;
}

export async function openSource(path: string, job: Job): Promise<Source> {
  const file = await seekable(path, job);
  const head = readBytes(file, 0, HEAD);
  const other = OTHER_FORMATS.find(([signature]) => head.toString('latin1', 0, signature.length) === signature);
  if (other) throw invalid(`${file.name} is ${other[1]}, which load does not read. ${other[2]}`);

  const marked = markedEncoding(head);
  const { encoding: given } = job.settings;
  if (marked?.name === 'UTF-8') return { file, start: marked.markLength, isEncodingKnown: true };
  if (marked && (marked.markLength > 0 || given === undefined)) {
    job.notify(`Detected the encoding ${marked.name}.`);
    return recoded(file, marked.name, job);
  }
  if (given !== undefined) {
    return /^utf-?8$/i.test(given) ? { file, start: 0, isEncodingKnown: true } : recoded(file, given, job);
  }
  const source = { file, start: 0, isEncodingKnown: false };
  return isUtf8(head.length < HEAD ? head : head.subarray(0, wholeCharacters(head)))
    ? source
    : settleEncoding(source, job);
}

/** Looks at every byte, and recodes the file if it is Windows-1252. Otherwise, rows that are not UTF-8 are bad rows. */
export async function settleEncoding(source: Source, job: Job): Promise<Source> {
  if (source.isEncodingKnown) return source;
  const word = await westernSample(source.file, job.signal);
  if (word === undefined) return { ...source, isEncodingKnown: true };
  job.notify(`Detected the encoding Windows-1252, as in ${word}. If that looks wrong, give --encoding.`);
  return recoded(source.file, 'windows-1252', job);
}

async function recoded(file: TextFile, encoding: string, job: Job): Promise<Source> {
  const copy = await job.scratch.write(file.name, reported(recode(file, encoding, job.signal), 'recoding', job));
  return { file: copy, start: 0, isEncodingKnown: true };
}

async function seekable(path: string, job: Job): Promise<TextFile> {
  const name = inputName(path);
  if (path !== '-') {
    const status = await stat(path).catch((error) => Promise.reject(fileError(`read ${name}`, error)));
    const file = { path: resolve(path), name, end: status.size };
    if (status.isFile() && status.size > 0 && !isGzip(readBytes(file, 0, 2))) return file;
  }
  return job.scratch.write(name, reported(streamBytes(path, name, job.signal), 'receiving', job));
}

async function* reported(chunks: AsyncIterable<Buffer>, phase: string, { onProgress }: Job): AsyncGenerator<Buffer> {
  let done = 0;
  for await (const chunk of chunks) {
    yield chunk;
    done += chunk.length;
    onProgress?.({ phase, done });
  }
}
