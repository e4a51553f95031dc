// The requests and answers that pass between the coordinator and the threads of the pool.
import { types } from 'node:util';
import { DbError, type ErrorCode, messageOf, type Subject } from '@slicedb/encoding';
import type { KernelModule } from '@slicedb/kernels';
import type { SortEngine, SortSetup } from '../load/sort-engine.ts';
import type { SliceEngine, SliceSetup } from '../slice/engine.ts';

export type Method = keyof SliceEngine;
export type AnyMethod = Method | keyof SortEngine;
export type Answer<M extends Method> = Awaited<ReturnType<SliceEngine[M]>>;

/** A thread hosts many slices. `hosted` is the number that the slice was given when its setup was sent. */
export type Request = [id: number, hosted: number, method: AnyMethod, args: unknown[]];
export type Command = Request | { hosted: number; setup: SliceSetup | SortSetup };
export type Reply = [id: number, result: unknown, failure?: Failure];

/** An error in a form that crosses threads. Structured cloning would lose a DbError's class and code. */
export type Failure = ({ code: ErrorCode; message: string } & Subject) | { thrown: unknown };

export interface ThreadData {
  kernels: KernelModule;
  expectsLoad: boolean;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof DbError)
    return { code: error.code, message: error.message, database: error.database, index: error.index };
  try {
    return { thrown: structuredClone(error) };
  } catch {
    return { thrown: new Error(messageOf(error)) };
  }
}

export const fromFailure = (failure: Failure): unknown =>
  'code' in failure ? new DbError(failure.code, failure.message, failure) : failure.thrown;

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
