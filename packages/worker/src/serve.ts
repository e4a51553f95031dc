import { parentPort, workerData } from 'node:worker_threads';
import { type PieceReader, prepareHashing } from '@slicedb/core';
import { ExitGuard } from './disk/exit-guard.ts';
import { openSliceDisk } from './disk/node-disk.ts';
import { SliceEngine } from './engine.ts';
import { dispatch, movable, type Reply, type Request, type ThreadData, toFailure } from './messages.ts';

const partsOf = (result: unknown): unknown[] =>
  typeof result === 'object' && result !== null && 'parts' in result && Array.isArray(result.parts) ? result.parts : [];

/** The main function of a slice's thread. */
export async function serveSlice(readPiece: PieceReader): Promise<void> {
  const port = parentPort;
  if (!port) throw new Error('A slice runs in a worker thread');
  const { directory, guard }: ThreadData = workerData;
  const exitGuard = new ExitGuard(guard);
  process.on('exit', () => exitGuard.release());
  await prepareHashing();
  const engine = new SliceEngine({
    openDisk: (mode) => openSliceDisk(directory, mode, exitGuard),
    readPiece,
  });

  port.on('message', ([id, method, args]: Request) => {
    const answer = (result: unknown): void => port.postMessage([id, result] satisfies Reply, movable(partsOf(result)));
    const refuse = (error: unknown): void => port.postMessage([id, undefined, toFailure(error)] satisfies Reply);
    try {
      const result = dispatch(engine, method, args);
      if (result instanceof Promise) result.then(answer, refuse);
      else answer(result);
    } catch (error) {
      refuse(error);
    }
    // Terminating a thread that uses LMDB can hang the process, so it ends by itself.
    if (method === 'close') process.exit();
  });
}
