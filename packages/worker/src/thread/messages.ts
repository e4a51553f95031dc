// The requests and answers that pass between the coordinator and the threads of the pool.
import { types } from 'node:util';
import type { KernelModule } from '@slicedb/kernels';
import type { Failure } from '../failure.ts';
import type { SortEngine, SortSetup } from '../load/sort-engine.ts';
import type { SliceEngine, SliceSetup } from '../slice/engine.ts';

export type Method = keyof SliceEngine;
export type AnyMethod = Method | keyof SortEngine;
export type Answer<M extends Method> = Awaited<ReturnType<SliceEngine[M]>>;

/** A thread hosts many slices. `hosted` is the number that the slice was given when its setup was sent. */
export type Request = [id: number, hosted: number, method: AnyMethod, args: unknown[]];
export type Command = Request | { hosted: number; setup: SliceSetup | SortSetup };
export type Reply = [id: number, result: unknown, failure?: Failure];

export interface ThreadData {
  kernels: KernelModule;
  expectsLoad: boolean;
}

export const dispatch = (engine: SliceEngine | SortEngine, method: AnyMethod, args: unknown[]): unknown =>
  Reflect.apply(Reflect.get(engine, method), engine, args);

/**
 * Smaller buffers are copied and not transferred, because V8 slows down all typed arrays of a thread once that thread
 * has transferred any buffer.
 */
const MIN_TRANSFER_BYTES = 2 ** 20;

/**
 * Returns the buffers to transfer with a message. A large argument is always an entry batch that owns its memory, and
 * that the sender no longer needs.
 */
export function transferList(values: unknown[]): ArrayBuffer[] {
  const buffers: ArrayBuffer[] = [];
  for (const value of values) {
    if (types.isUint8Array(value) && value.length >= MIN_TRANSFER_BYTES && types.isArrayBuffer(value.buffer)) {
      buffers.push(value.buffer);
    }
  }
  return buffers;
}
