// Gives each caller of a rejected call its own error, whose stack shows that caller.
//
// An error is often created far from the call, in a commit or a socket's handler, and many calls may fail with the same
// one. Capturing a stack for every call would be too slow. So the stack is captured when a call fails, in a handler of
// its promise, where V8 adds the async functions that are awaiting that promise.
import { DbError } from '@slicedb/encoding';

/** The errors that the user's code has received or thrown. They are passed on unchanged. */
const usersErrors = new WeakSet<DbError>();

/** Marks an error that the user's code has thrown, so that the caller gets that same object. Returns the error. */
export function thrownByUser(error: unknown): unknown {
  if (error instanceof DbError) usersErrors.add(error);
  return error;
}

/** Wraps a function of the user's, so that the caller gets the errors that it throws unchanged. */
export function passingErrors<A extends unknown[], R>(callback: (...args: A) => R): (...args: A) => R {
  return (...args) => {
    try {
      return callback(...args);
    } catch (error) {
      throw thrownByUser(error);
    }
  };
}

/** Returns a copy of the error, whose stack has the frames below `boundary` after the original frames. */
export function withCurrentStack(error: DbError, boundary: (...args: never[]) => unknown): DbError {
  const copy = Object.assign(new DbError(error.code, error.message, 'cause' in error ? error : undefined), error);
  // Callers tell some errors by their class, as the command line does a `RowError`.
  Object.setPrototypeOf(copy, Object.getPrototypeOf(error));
  Error.captureStackTrace(copy, boundary);
  // A program may have replaced `Error.prepareStackTrace` with a function that returns no string.
  if (typeof copy.stack !== 'string' || typeof error.stack !== 'string') return copy;
  const original = new Set(error.stack.split('\n'));
  copy.stack = [error.stack, ...copy.stack.split('\n').filter((line) => !original.has(line))].join('\n');
  return copy;
}

/** Throws the caller's own copy of an error. Only the caller may be waiting for the promise that this rejects. */
export function throwToCaller(error: unknown): never {
  if (!(error instanceof DbError) || usersErrors.has(error)) throw error;
  throw thrownByUser(withCurrentStack(error, throwToCaller));
}
