import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { PieceReader } from '@slicedb/core';
import { prepareHashing } from '@slicedb/encoding';
import { ExitGuard } from './disk/exit-guard.ts';
import { openSliceDisk } from './disk/node-disk.ts';
import { SliceEngine } from './engine.ts';
import { type Command, dispatch, movable, type Reply, type Request, type ThreadData, toFailure } from './messages.ts';

const partsOf = (result: unknown): unknown[] =>
  typeof result === 'object' && result !== null && 'parts' in result && Array.isArray(result.parts) ? result.parts : [];

function answer(port: MessagePort, engine: SliceEngine, [id, method, args]: Request): void {
  const reply = (result: unknown): void => port.postMessage([id, result] satisfies Reply, movable(partsOf(result)));
  const refuse = (error: unknown): void => port.postMessage([id, undefined, toFailure(error)] satisfies Reply);
  try {
    const result = dispatch(engine, method, args);
    if (result instanceof Promise) result.then(reply, refuse);
    else reply(result);
  } catch (error) {
    refuse(error);
  }
}

/** The main function of a slice's thread. */
export async function serveSlice(readPiece: PieceReader): Promise<void> {
  const port = parentPort;
  if (!port) throw new Error('A slice runs in a worker thread');
  const { guard }: ThreadData = workerData;
  const exitGuard = new ExitGuard(guard);
  process.on('exit', () => exitGuard.release());
  await prepareHashing();
  const serve = (directory: string): SliceEngine =>
    new SliceEngine({ openDisk: (mode) => openSliceDisk(directory, mode, exitGuard), readPiece });
  let engine: SliceEngine | undefined;

  port.on('message', (command: Command) => {
    if (command === 'exit') process.exit();
    else if ('serve' in command) engine = serve(command.serve);
    else if (engine) answer(port, engine, command);
  });
}
