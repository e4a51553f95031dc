import { constants, createReadStream, open } from 'node:fs';
import { stat } from 'node:fs/promises';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { promisify } from 'node:util';
import { fileError } from './file-errors.ts';

const CHUNK = 1024 * 1024;

export const inputName = (path: string): string => (path === '-' ? 'standard input' : path);

const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

async function openStream(path: string): Promise<Readable> {
  if (path === '-' || path === '/dev/stdin') return process.stdin;
  if (!(await stat(path)).isFIFO()) return createReadStream(path, { highWaterMark: CHUNK });
  // A named pipe is opened as a socket, so that the read can be aborted while the writer is silent or absent. A blocked
  // file read would keep the process alive.
  const { Socket } = await import('node:net');
  return new Socket({
    fd: await promisify(open)(path, constants.O_RDONLY | constants.O_NONBLOCK),
    readable: true,
    writable: false,
  });
}

/** Yields the bytes of `source`, and decompresses them if they begin with the gzip signature. */
async function* gunzipped(source: Readable): AsyncGenerator<Buffer> {
  const chunks: AsyncIterator<Buffer> = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < 2) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all() {
    yield head;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  if (!isGzip(head)) return yield* all();
  const { createGunzip } = await import('node:zlib');
  // The callback can be empty, because `pipeline` passes an error in either stream on to the gunzip stream's reader.
  yield* pipeline(Readable.from(all()), createGunzip({ chunkSize: CHUNK }), () => {});
}

async function* bytesOf(
  path: string,
  name: string,
  signal: AbortSignal | undefined,
  read: (source: Readable) => AsyncIterable<Buffer>,
): AsyncGenerator<Buffer> {
  let source: Readable | undefined;
  try {
    source = await openStream(path);
    yield* read(signal ? addAbortSignal(signal, source) : source);
  } catch (error) {
    signal?.throwIfAborted();
    throw fileError(`read ${name}`, error);
  } finally {
    source?.destroy();
  }
}

/** Streams the bytes of a file, a pipe or standard input ("-") unchanged. */
export const rawBytes = (path: string, name: string, signal?: AbortSignal): AsyncGenerator<Buffer> =>
  bytesOf(path, name, signal, (source) => source);

/** Streams the bytes of a file, a pipe or standard input ("-"), and decompresses them if they are gzip. */
export const streamBytes = (path: string, name: string, signal?: AbortSignal): AsyncGenerator<Buffer> =>
  bytesOf(path, name, signal, gunzipped);
