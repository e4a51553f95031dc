// Validators for requests from clients. Each returns its argument with a type, or throws. The owner validates the
// arguments of every request before it uses them.
import { types } from 'node:util';
import {
  asBuffer,
  BUCKETS,
  DELETED,
  ENTRY_HEADER,
  Field,
  invalid,
  MAX_KEY_BYTES,
  MAX_VALUE_BYTES,
  viewOf,
} from '@slicedb/encoding';

export type Check<T> = (value: unknown) => T;
export type Checked<C> = C extends Check<infer T> ? T : never;

/** An index entry's key is two keys, and escaping can double the length of each. This leaves room to spare. */
const LONGEST_KEY = 8 * MAX_KEY_BYTES;

export function malformed(what: string): never {
  throw invalid(`The owner of the store has refused a malformed request: it lacks ${what}.`);
}

export const whole =
  (least: number, most = Number.MAX_SAFE_INTEGER): Check<number> =>
  (value) =>
    typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most
      ? value
      : malformed(`a whole number from ${least} to ${most}`);

export const flag: Check<boolean> = (value) => (typeof value === 'boolean' ? value : malformed('true or false'));

export const text: Check<string> = (value) => (typeof value === 'string' ? value : malformed('a string'));

export const bytes: Check<Buffer> = (value) => (types.isUint8Array(value) ? asBuffer(value) : malformed('bytes'));

export const oneOf =
  <const T>(...choices: T[]): Check<T> =>
  (value) =>
    choices.find((choice) => choice === value) ?? malformed(`one of ${choices.join(', ')}`);

export const optional =
  <T>(check: Check<T>): Check<T | undefined> =>
  (value) =>
    value === undefined ? undefined : check(value);

export const listOf =
  <T>(check: Check<T>): Check<T[]> =>
  (value) =>
    Array.isArray(value) ? Array.from(value, check) : malformed('a list');

type Fields<S> = { [Name in keyof S as undefined extends Checked<S[Name]> ? never : Name]: Checked<S[Name]> } & {
  [Name in keyof S as undefined extends Checked<S[Name]> ? Name : never]?: Checked<S[Name]>;
};

export function fields<S extends Record<string, Check<unknown>>>(shape: S): Check<Fields<S>> {
  const checks = Object.entries(shape);
  return (value) => {
    if (typeof value !== 'object' || value === null) malformed('an object');
    const checked: Record<string, unknown> = {};
    for (const [name, check] of checks) checked[name] = check(Reflect.get(value, name));
    return checked as Fields<S>;
  };
}

/** Checks that every entry of a batch lies within the buffer and passes `isAllowed`. */
export function checkBatch(batch: Buffer, isAllowed: (tree: number, bucket: number) => boolean): Buffer {
  const view = viewOf(batch);
  for (let at = 0; at < batch.length; ) {
    if (at + ENTRY_HEADER > batch.length) malformed('the end of an entry');
    const keyLength = view.getInt32(at + Field.keyLength, true);
    const valueLength = view.getInt32(at + Field.valueLength, true);
    const hasLengths =
      keyLength > 0 && keyLength <= LONGEST_KEY && valueLength >= DELETED && valueLength <= MAX_VALUE_BYTES;
    const isPlaced = isAllowed(view.getUint32(at + Field.tree, true), view.getUint16(at + Field.bucket, true));
    at += ENTRY_HEADER + keyLength + Math.max(0, valueLength);
    if (!hasLengths || !isPlaced || at > batch.length) malformed('a well-formed entry');
  }
  return batch;
}

export const bucket = whole(0, BUCKETS - 1);
