// Argument checks that database and index definitions share.

import { invalid, MAX_NAME_LENGTH, show } from '@slicedb/encoding';
import type { Binding } from '../api/options.ts';
import { isFunction } from '../catalog/code.ts';
import type { StoredBinding } from '../format/catalog-records.ts';

export const KEY_BINDINGS = ['tuple', 'bytes', 'utf8'] as const;

export function checkName(what: string, name: unknown): void {
  if (typeof name === 'string' && name.length > 0 && name.length <= MAX_NAME_LENGTH && name.isWellFormed()) return;
  throw invalid(`The name of ${what} is a string of 1 to ${MAX_NAME_LENGTH} characters, and ${show(name)} is not.`);
}

export function oneOf<const T extends string>(label: string, option: string, value: unknown, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw invalid(`For ${label}, ${option} is one of ${choices.map(show).join(', ')}, and not ${show(value)}.`);
}

export function wholeNumber(label: string, option: string, value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalid(`For ${label}, ${option} is a whole number from ${least} to ${most}, and not ${show(value)}.`);
}

/** Checks an optional callback. Any falsy value means that there is none. */
export function checkCallback(option: string, value: unknown): void {
  if (value && !isFunction(value)) throw invalid(`${option} is a function, and ${show(value)} is not.`);
}

export function isBinding(value: unknown): value is Binding<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { name, encode, decode }: Partial<Binding<unknown>> = value;
  return typeof name === 'string' && name !== '' && isFunction(encode) && isFunction(decode);
}

export function storedBinding<const T extends string>(
  label: string,
  option: string,
  value: unknown,
  builtIn: readonly T[],
): StoredBinding<T> | undefined {
  if (value === undefined) return undefined;
  if (isBinding(value)) return { custom: value.name };
  if (typeof value === 'string') return oneOf(label, option, value, builtIn);
  throw invalid(
    `For ${label}, a custom ${option} binding needs a name, encode and decode, and ${show(value)} has not.`,
  );
}

export const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Checks the options given for an existing database or index. Each must be left out, or equal the stored one. */
export function checkAgreement<T extends object>(label: string, stored: T, given: Partial<T>, remedy: string): void {
  for (const [option, value] of Object.entries(given)) {
    const has: unknown = Reflect.get(stored, option);
    if (value === undefined || sameJson(value, has)) continue;
    throw invalid(`The ${label} was made with ${option}: ${show(has)}, not ${show(value)}. ${remedy}`);
  }
}
