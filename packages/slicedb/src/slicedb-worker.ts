// The script of the pool's threads.
import { serveSlices } from '@slicedb/worker';

void serveSlices(() => import('./thread-encoder.ts'));
