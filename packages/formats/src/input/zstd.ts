import { DbError, invalid } from '@slicedb/encoding';
import { ZSTDDecoder } from 'zstddec/stream';
import { readBytes, type TextFile } from './file-window.ts';

const CHUNK = 128 * 1024;
/**
 * How many empty outputs from one input chunk count as damage. The decoder does not report damage: it stops consuming
 * input and yields empty output forever. A valid frame header also yields one empty output.
 */
const MAX_IDLE_STEPS = CHUNK / 4;

export async function zstdDecoder(): Promise<ZSTDDecoder> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return decoder;
}

export async function* unzstd(file: TextFile): AsyncGenerator<Buffer> {
  const decoder = await zstdDecoder();
  let idleSteps = 0;
  function* chunks(): Generator<Buffer> {
    for (let position = 0; position < file.end; position += CHUNK) {
      idleSteps = 0;
      yield readBytes(file, position, CHUNK);
    }
  }
  try {
    for (const bytes of decoder.decodeStreaming(chunks())) {
      if (bytes.length > 0) yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      else if (++idleSteps > MAX_IDLE_STEPS) {
        const other = 'or needs a window of more than 128 MiB, and then has to be unpacked first';
        throw invalid(`Cannot read ${file.name}: the zstd data is damaged, ${other}.`);
      }
    }
  } catch (error) {
    throw error instanceof DbError ? error : invalid(`Cannot read ${file.name}: the zstd data is cut short.`);
  }
}
