// Checks a call's options. An unknown option is refused if ignoring it would change the result. Otherwise it only gets
// a warning, because released programs may pass such options.
import { types } from 'node:util';
import { invalid, show } from '@slicedb/encoding';
import { distance } from 'fastest-levenshtein';
import { warnOnce } from '../warning.ts';
import { ADVISORY, CALLS, type CallName, type CallOptions, looseSpelling } from './calls.ts';

/** Marks transactions and snapshots, so that one passed in the wrong place can be recognized. */
export const IS_SCOPE = Symbol('a transaction or snapshot');

const isScope = (value: unknown): boolean => typeof value === 'object' && value !== null && IS_SCOPE in value;

/** For these options, `true` asks for the default behaviour. */
const TRUE_BY_DEFAULT = ['create', 'createifmissing', 'overwrite', 'upsert'];
/** For these options, 0 and the empty string conventionally turn the feature off. */
const OFF_WHEN_EMPTY = /ttl$|^(timetolive|password|passphrase|encryptionkey)$/;
const FORWARD = /^(asc|ascending|next|forward|1)$/i;

const sortedLetters = (text: string): string => [...text].sort().join('');

function isMisspelling(given: string, ours: string): boolean {
  const edits = distance(given, ours);
  if (edits <= (ours.length >= 8 ? 2 : ours.length >= 4 ? 1 : 0)) return true;
  return edits === 2 && sortedLetters(given) === sortedLetters(ours);
}

/** Returns true if an unknown option with this value only asks for the default behaviour, and so can be ignored. */
function asksForDefault(name: string, value: unknown): boolean {
  if (value === undefined || value === null || value === Number.POSITIVE_INFINITY) return true;
  if (TRUE_BY_DEFAULT.includes(name)) return value === true;
  if (['order', 'direction', 'sort'].includes(name))
    return FORWARD.test(typeof value === 'string' ? value : show(value));
  if (name === 'memory' && typeof value === 'number') return true;
  if (OFF_WHEN_EMPTY.test(name) && (value === 0 || value === '')) return true;
  if (name === 'page') return value === 0 || value === 1;
  // `keys: true` is accepted because Level's iterators take it.
  return (
    value === false ||
    (name === 'keys' && value === true) ||
    (value === 0 && ['offset', 'skip', 'version'].includes(name))
  );
}

/** Returns advice if an unknown option is refused or looks like a misspelling. `meant` is then the likely option. */
function objectionTo({ takes, refuses }: CallOptions, name: string): { meant?: string; advice?: string } {
  if (refuses?.has(name)) return { advice: refuses.get(name) };
  const meant = takes.find((ours) => isMisspelling(name, looseSpelling(ours)));
  if (meant) return { meant, advice: `Did you mean ${meant}?` };
  return { advice: refuses?.has('prefix') && isMisspelling(name, 'prefix') ? refuses.get('prefix') : undefined };
}

function checkUnknownOption(call: CallName, options: object, given: string): void {
  const { takes, isStrict, ignoresOnly }: CallOptions = CALLS[call];
  const value: unknown = Reflect.get(options, given);
  const name = looseSpelling(given);
  const { meant, advice } = objectionTo(CALLS[call], name);
  const finding = `${call.includes(' ') ? `A${call.slice(1)}` : `${call}()`} has no option ${show(given)}.`;
  const selectsAll = (name === 'limit' && value === Number.POSITIVE_INFINITY) || name === 'reverse';
  const isHarmless = selectsAll || ignoresOnly?.some((other) => looseSpelling(other) === name);
  if (ignoresOnly && !advice && !isScope(value) && !isHarmless) {
    throw invalid(`${finding} It deletes every record. Use deleteRange() for some of them.`);
  }
  if (value === undefined) return;
  const alsoGiven = takes.filter((ours) => Reflect.get(options, ours) === value);
  const isRepeat = alsoGiven.some((ours) => isScope(value) || advice?.split(/\W/).includes(ours));
  if (isScope(value) && !isRepeat) throw invalid(`${finding} ${scopeAdvice(takes)}`);
  const isAdvisory = meant !== undefined && ADVISORY.includes(meant);
  const matters =
    advice !== undefined && !isRepeat && !isAdvisory && !asksForDefault(meant?.toLowerCase() ?? name, value);
  if (matters || isStrict) throw invalid(`${finding} ${advice ?? `It takes ${takes.join(', ')}.`}`);
  warnOnce(`${finding} It is ignored.${advice ? ` ${advice}` : ''}`);
}

function scopeAdvice(takes: readonly string[]): string {
  if (takes.includes('snapshot')) return 'Give a transaction as { txn }, and a snapshot as { snapshot }.';
  return takes.includes('txn')
    ? 'Give a transaction as { txn }. A write takes no snapshot.'
    : 'It cannot be part of a transaction or snapshot.';
}

function checkNonObject(call: CallName, options: unknown): void {
  const { isRange, takes }: CallOptions = CALLS[call];
  // `prefix && { prefix }` evaluates to an empty string for an empty prefix, which means no options.
  if (!isRange || (options === '' && takes.includes('prefix'))) {
    warnOnce(
      `${call}() takes its options as an object, and ignores a ${Array.isArray(options) ? 'list' : typeof options}.`,
    );
    return;
  }
  const advice = takes.includes('prefix')
    ? `a range, such as { prefix: ${show(options)} } or { gte: ${show(options)}, lte: ${show(options)} }`
    : 'no key, and deletes every record. Use delete() or deleteRange()';
  throw invalid(`${call}() takes ${advice}.`);
}

export function checkOptions(call: CallName, options: unknown): void {
  if (options === undefined || options === null || options === false) return;
  if (typeof options !== 'object' || Symbol.iterator in options || isDate(options)) {
    checkNonObject(call, options);
    return;
  }
  const { takes }: CallOptions = CALLS[call];
  // A bare transaction or snapshot would look like empty options, and the call would silently run outside it.
  if (IS_SCOPE in options) throw invalid(`${call}() takes options here. ${scopeAdvice(takes)}`);
  for (const name in options) if (!takes.includes(name)) checkUnknownOption(call, options, name);
}

/** Testing for `getTime` first is cheap, and avoids a call into Node's native code for most values. */
const isDate = (value: object): boolean => 'getTime' in value && types.isDate(value);
