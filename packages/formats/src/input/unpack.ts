import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { invalid } from '@slicedb/encoding';
import { counted } from '../wording.ts';
import { inputName, rawBytes, streamBytes } from './byte-stream.ts';
import { fileError } from './file-errors.ts';
import { CR, LF, LONGEST_ROW_MIB, readBytes, type TextFile } from './file-window.ts';
import type { Job } from './job.ts';
import { containerOf } from './signatures.ts';

// Limits against decompression bombs. By default an input may unpack to 1 GiB or to 200 times its size, whichever is
// more.
const MIN_UNPACK_LIMIT = 2 ** 30;
const MAX_COMPRESSION_RATIO = 200;
const MAX_LAYERS = 4;

export interface Unpacked {
  file: TextFile;
  kind: 'text' | 'parquet' | 'xlsx';
  /** The maximum number of bytes that any one part of the file, such as a sheet, may unpack to. */
  limit: number;
}

/** Returns the input as a seekable file. Pipes and compressed data are copied to a temporary file. */
export async function unpack(path: string, job: Job): Promise<Unpacked> {
  let file = await seekable(path, job);
  const { name } = file;
  const limit = job.settings.unpackLimit ?? Math.max(MIN_UNPACK_LIMIT, file.end * MAX_COMPRESSION_RATIO);
  for (let layers = 0; layers <= MAX_LAYERS; layers++) {
    const container = containerOf(readBytes(file, 0, 8));
    if (container === undefined || container === 'parquet') return { file, kind: container ?? 'text', limit };
    const content = await contentOf(file, container, job);
    if (content === 'xlsx') return { file, kind: content, limit };
    file = await job.scratch.write(name, withLineLimit(limited(content, name, limit, job), name));
  }
  throw invalid(`${name} is packed more than ${MAX_LAYERS} times over. Unpack it first.`);
}

async function contentOf(file: TextFile, container: string, job: Job): Promise<AsyncIterable<Buffer> | 'xlsx'> {
  if (container === 'gzip') return streamBytes(file.path, file.name, job.signal);
  if (container === 'zstd') return (await import('./zstd.ts')).unzstd(file);
  return (await import('./zip.ts')).onlyFileOf(file);
}

async function seekable(path: string, job: Job): Promise<TextFile> {
  const name = inputName(path);
  if (path !== '-') {
    const status = await stat(path).catch((error) => Promise.reject(fileError(`read ${name}`, error)));
    if (status.isFile() && status.size > 0) return { path: resolve(path), name, end: status.size };
  }
  return job.scratch.write(name, withLineLimit(reported(rawBytes(path, name, job.signal), 'receiving', job), name));
}

/** Passes chunks through, reports progress under `phase`, and checks the abort signal. */
export async function* reported(chunks: AsyncIterable<Buffer>, phase: string, job: Job): AsyncGenerator<Buffer> {
  let done = 0;
  for await (const chunk of chunks) {
    yield chunk;
    done += chunk.length;
    job.onProgress?.({ phase, done });
    job.signal?.throwIfAborted();
  }
}

/** Passes unpacked chunks through, and throws once they exceed `limit` bytes. */
export async function* limited(
  chunks: AsyncIterable<Buffer>,
  name: string,
  limit: number,
  job: Job,
): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of reported(chunks, 'unpacking', job)) {
    size += chunk.length;
    if (size > limit) {
      const more = `--unpack-limit ${Math.ceil((limit * 10 + 1) / 2 ** 30)}G`;
      throw invalid(
        `${name} unpacks to more than ${counted(limit, 'byte')}. If that is as it should be, allow more: ${more}.`,
      );
    }
    yield chunk;
  }
}

/**
 * Passes chunks through, and throws if a line exceeds the row size limit, so that an endless line cannot fill the disk.
 * JSON is exempt because a document may be one long line, and binary containers because they have no lines.
 */
async function* withLineLimit(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  let hasLines: boolean | undefined;
  let [position, lineStart] = [0, 0];
  for await (const chunk of chunks) {
    hasLines ??= !containerOf(chunk) && !/^[^\w"]*[[{]/.test(chunk.toString('latin1', 0, 256));
    const lastBreak = hasLines ? Math.max(chunk.lastIndexOf(LF), chunk.lastIndexOf(CR)) : chunk.length;
    if (lastBreak >= 0) lineStart = position + lastBreak + 1;
    position += chunk.length;
    if (position - lineStart > LONGEST_ROW_MIB * 2 ** 20) {
      throw invalid(`${name}: the line at byte ${lineStart} is longer than ${LONGEST_ROW_MIB} MiB.`);
    }
    yield chunk;
  }
}
