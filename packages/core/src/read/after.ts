// Warns of an `after` that cannot have come from the scan that it is meant to resume. Such a scan starts again or ends
// early, so a loop over its pages never ends or misses records.
import { type ByteString, type KeyRange, Tag, withPrefix } from '@slicedb/encoding';
import { readOne, type Scanner } from '../backend/pages.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import type { Task } from '../task.ts';
import { warnOnce } from '../warning.ts';

/** Matches the tuple form of a string that `Date.prototype.toJSON` returns. */
const DATE_AS_TEXT = new RegExp(
  String.raw`${String.fromCharCode(Tag.string)}(\d{4}|[+-]\d{6})-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z\0`,
  'g',
);

const ADVICE = 'Pass an entry of the same scan, with the types of its key intact: JSON turns a Date into text.';

export function warnIfOutside(space: Keyspace, after: ByteString, bounds: KeyRange): void {
  if (after >= bounds.gte && after < bounds.lt) return;
  warnOnce(`In ${space.label}, after is outside the range, so the scan starts again or returns nothing. ${ADVICE}`);
}

/**
 * Warns if `after` has a date as text where stored keys have a Date. The bounds do not show this mistake if the date
 * comes after a prefix, or if there are no bounds.
 */
export function* warnIfDateIsText(scanner: Scanner, space: Keyspace, after: ByteString): Task<void> {
  for (const { index } of after.matchAll(DATE_AS_TEXT)) {
    const dates = withPrefix(after.slice(0, index) + String.fromCharCode(Tag.date));
    if (yield* readOne(scanner, space.tree, dates)) {
      warnOnce(`In ${space.label}, after has text where keys have a Date, so the scan loses its place. ${ADVICE}`);
    }
  }
}
