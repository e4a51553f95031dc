// A slice's thread without the readers of files, which the workload does not use and which take time to load.
import { serveSlice } from '@slicedb/worker';

await serveSlice();
