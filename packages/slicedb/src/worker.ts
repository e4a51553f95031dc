// The script of a slice's thread.
import { readPiece } from '@slicedb/formats';
import { serveSlice } from '@slicedb/worker';

await serveSlice(readPiece);
