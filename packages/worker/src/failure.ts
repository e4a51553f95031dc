import {
  DbError,
  type ErrorCode,
  isOutOfDescriptors,
  messageOf,
  outOfDescriptors,
  type Subject,
} from '@slicedb/encoding';
import { Damage } from '@slicedb/storage';

/** An error in a form that crosses threads. Structured cloning would lose a DbError's class and code. */
export type Failure =
  ({ code: ErrorCode; message: string } & Subject) | Pick<Damage, 'where' | 'finding'> | { thrown: unknown };

export function toFailure(error: unknown): Failure {
  if (error instanceof Damage) return { where: error.where, finding: error.finding };
  if (error instanceof DbError)
    return { code: error.code, message: error.message, database: error.database, index: error.index };
  // A thread loads some of its code on demand, which needs a descriptor too.
  if (isOutOfDescriptors(error)) return toFailure(outOfDescriptors('open a file', error));
  try {
    return { thrown: structuredClone(error) };
  } catch {
    return { thrown: new Error(messageOf(error)) };
  }
}

export function fromFailure(failure: Failure): unknown {
  if ('where' in failure) return new Damage(failure.where, failure.finding);
  return 'code' in failure ? new DbError(failure.code, failure.message, failure) : failure.thrown;
}
