// The script of the pool's threads.
import { serveSlices } from '@slicedb/worker';

await serveSlices(() => import('./thread-encoder.ts'));
