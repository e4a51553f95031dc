import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { CompressionCodec, Compressors } from 'hyparquet';
import { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors';
import { snappyUncompressor } from 'hysnappy';

/**
 * Returns the decompressors for a file. Gzip and Brotli use Node's own. Snappy and zstd, the most common codecs, use
 * WebAssembly, which is instantiated only if the file needs it.
 */
export async function decompressorsFor(codecs: ReadonlySet<CompressionCodec>): Promise<Compressors> {
  const zstd = codecs.has('ZSTD') ? await (await import('../input/zstd.ts')).zstdDecoder() : undefined;
  return {
    SNAPPY: codecs.has('SNAPPY') ? snappyUncompressor() : undefined,
    ZSTD: zstd && ((input, length) => zstd.decode(input, length)),
    GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length }),
    BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length }),
    LZ4: decompressLz4,
    LZ4_RAW: decompressLz4Raw,
  };
}
