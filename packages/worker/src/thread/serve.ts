import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { prepareHashing } from '@slicedb/encoding';
import { adoptKernelModule } from '@slicedb/kernels';
import { nodeDisk, ThreadCache } from '@slicedb/storage';
import { toFailure } from '../failure.ts';
import type { EncoderFactory } from '../load/slice-load.ts';
import { SortEngine } from '../load/sort-engine.ts';
import { SliceEngine } from '../slice/engine.ts';
import { Inbox } from './inbox.ts';
import { type Command, dispatch, type Reply, type Request, type ThreadData } from './messages.ts';

function answer(port: MessagePort, engine: SliceEngine | SortEngine, [id, , method, args]: Request): void {
  const send = (reply: Reply): void => {
    // Closing files after each request frees the space of deleted runs, and keeps the number of descriptors low.
    ThreadCache.of(nodeDisk).closeFiles();
    port.postMessage(reply);
  };
  const reply = (result: unknown): void => send([id, result]);
  const refuse = (error: unknown): void => send([id, undefined, toFailure(error)]);
  try {
    const result = dispatch(engine, method, args);
    if (result instanceof Promise) result.then(reply, refuse);
    else reply(result);
  } catch (error) {
    refuse(error);
  }
}

/** The main function of a pool thread. `importEncoder` loads the file readers, which only loads need. */
export async function serveSlices(importEncoder: () => Promise<{ createEncoder: EncoderFactory }>): Promise<void> {
  const port = parentPort;
  if (!port) throw new Error('Slices are served in a worker thread');
  const { kernels, expectsLoad }: ThreadData = workerData;
  adoptKernelModule(kernels);
  const createEncoder: EncoderFactory = async (plan) => (await importEncoder()).createEncoder(plan);
  const engines = new Map<number, SliceEngine | SortEngine>();

  const onPause = (): void => inbox.letCommitsPass();
  const inbox = new Inbox(port, (command: Command) => {
    if (!Array.isArray(command)) {
      const { hosted, setup } = command;
      const engine =
        'sortMemory' in setup
          ? new SortEngine(nodeDisk, setup, createEncoder)
          : new SliceEngine(nodeDisk, setup, createEncoder, onPause);
      engines.set(hosted, engine);
      return;
    }
    const [, hosted, method] = command;
    const engine = engines.get(hosted);
    if (method === 'close') engines.delete(hosted);
    if (engine) answer(port, engine, command);
  });
  await prepareHashing();
  if (expectsLoad) await importEncoder();
  inbox.open();
}
