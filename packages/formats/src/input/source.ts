import { isUtf8 } from 'node:buffer';
import { invalid } from '@slicedb/encoding';
import { markedEncoding, recode, westernSample, wholeCharacters } from './encoding.ts';
import { readBytes } from './file-window.ts';
import type { Job } from './job.ts';
import { refuseOtherFormats } from './signatures.ts';
import { reported, type Unpacked, unpack } from './unpack.ts';

const HEAD = 256 * 1024;

/** An input file, unpacked and (if it is text) converted to UTF-8, that any thread can read at any position. */
export interface Source extends Unpacked {
  /** The position where the text begins, after any byte-order mark. */
  start: number;
  /** False while the file is only assumed to be UTF-8, because its first bytes are valid. */
  isEncodingKnown: boolean;
}

export async function openSource(path: string, job: Job): Promise<Source> {
  const source = { ...(await unpack(path, job)), start: 0, isEncodingKnown: true };
  const { file, kind } = source;
  const { format } = job.settings;
  if (kind === 'text') refuseOtherFormats(file);
  if (format && kind !== (format === 'parquet' || format === 'xlsx' ? format : 'text')) {
    throw invalid(`${file.name} is ${kind}, not ${format}. Leave out --format.`);
  }
  return kind === 'text' ? decoded(source, job) : source;
}

async function decoded(source: Source, job: Job): Promise<Source> {
  const head = readBytes(source.file, 0, HEAD);
  const marked = markedEncoding(head);
  const { encoding: given } = job.settings;
  if (marked?.name === 'UTF-8') return { ...source, start: marked.markLength };
  if (marked && (marked.markLength > 0 || given === undefined)) {
    job.notify(`Detected the encoding ${marked.name}.`);
    return recoded(source, marked.name, job);
  }
  if (given !== undefined) return /^utf-?8$/i.test(given) ? source : recoded(source, given, job);
  const assumed = { ...source, isEncodingKnown: false };
  return isUtf8(head.length < HEAD ? head : head.subarray(0, wholeCharacters(head)))
    ? assumed
    : settleEncoding(assumed, job);
}

/**
 * Decides an unknown encoding by scanning the whole file, and converts the file if it is Windows-1252. Otherwise the
 * file counts as UTF-8, and rows with invalid bytes are reported as bad rows.
 */
export async function settleEncoding(source: Source, job: Job): Promise<Source> {
  if (source.isEncodingKnown) return source;
  const word = await westernSample(source.file, job.signal);
  if (word === undefined) return { ...source, isEncodingKnown: true };
  job.notify(`Detected the encoding Windows-1252, as in ${word}. If that looks wrong, give --encoding.`);
  return recoded(source, 'windows-1252', job);
}

async function recoded(source: Source, encoding: string, job: Job): Promise<Source> {
  const { file } = source;
  const copy = await job.scratch.write(file.name, reported(recode(file, encoding, job.signal), 'recoding', job));
  return { ...source, file: copy, start: 0, isEncodingKnown: true };
}
