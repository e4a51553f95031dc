// The entry point of the worker threads.
import { serveSlices } from '@slicedb/worker';

void serveSlices(() => import('./thread-encoder.ts'));
