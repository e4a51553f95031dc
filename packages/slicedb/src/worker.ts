// The script of the pool's threads.
import { serveSlices } from '@slicedb/worker';

// Only a load needs the codecs and the readers of files.
await serveSlices(async (plan) => (await import('./thread-encoder.ts')).createEncoder(plan));
