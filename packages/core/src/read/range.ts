import {
  ALL_KEYS,
  afterPrefix,
  type ByteString,
  invalid,
  justAfter,
  type KeyRange,
  openEnded,
  show,
  withPrefix,
} from '@slicedb/encoding';
import type { Range } from '../api/options.ts';
import { Pages, type Scanner } from '../backend/pages.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import { warnIfOutside } from './after.ts';

/** A user's range options, with the keys encoded. */
export interface Selection {
  range: KeyRange;
  prefix: ByteString | undefined;
  /** The stored key that the scan resumes after. `range` already starts or ends there. */
  after: ByteString | undefined;
  reverse: boolean;
  limit: number;
}

function limitOf({ label, subject }: Keyspace, { limit = Number.POSITIVE_INFINITY }: Range<unknown>): number {
  if (typeof limit === 'number' && limit >= 0 && Math.floor(limit) === limit) return limit;
  throw invalid(`In ${label}, a limit is a whole number from 0, and ${show(limit)} is not.`, subject);
}

/** Like `limitOf`, but also accepts `limit: null`, as `getAll` and `join` do. */
export const optionalLimitOf = (space: Keyspace, { limit }: Range<unknown>): number =>
  limitOf(space, { limit: limit ?? undefined });

/** Returns the stored key of the entry in the `after` option. */
export function placeAfter(space: Keyspace, { after }: Range<unknown>): ByteString | undefined {
  if (after === undefined || after === null) return undefined;
  if (typeof after === 'object' && 'key' in after) return space.placeOf(after);
  const advice = 'To go on behind a key, use gt, or lt in reverse.';
  throw invalid(`In ${space.label}, after takes an entry, and ${show(after)} is not one. ${advice}`, space.subject);
}

export function select(space: Keyspace, given?: Range<unknown>): Selection {
  const options = given ?? {};
  const [limit, after] = [limitOf(space, options), placeAfter(space, options)];
  const bound = (key: unknown): ByteString | undefined => (key === undefined ? key : space.keys.encodeBound(key));
  const [gt, gte, lt, lte, prefix] = [options.gt, options.gte, options.lt, options.lte, options.prefix].map(bound);

  // A key's duplicates are stored with the key as their prefix, so `gt` and `lte` apply to the whole prefix.
  const range = { ...(prefix === undefined ? ALL_KEYS : withPrefix(openEnded(prefix))) };
  for (const low of [gte, gt && afterPrefix(gt)]) if (low !== undefined && low > range.gte) range.gte = low;
  for (const high of [lt, lte && afterPrefix(lte)]) if (high !== undefined && high < range.lt) range.lt = high;
  if (after !== undefined) warnIfOutside(space, after, range);
  if (after !== undefined && options.reverse && after < range.lt) range.lt = after;
  if (after !== undefined && !options.reverse && after >= range.gte) range.gte = justAfter(after);
  return { range, prefix, after, reverse: Boolean(options.reverse), limit };
}

export function pagesOf(scanner: Scanner, space: Keyspace, { range, prefix, reverse, limit }: Selection): Pages {
  const bucket = prefix === undefined ? undefined : space.bucketOfPrefix(prefix);
  return new Pages(scanner, space.tree, range, { reverse, limit, bucket });
}

export const selectsAll = ({ range }: Selection): boolean => range.gte === ALL_KEYS.gte && range.lt === ALL_KEYS.lt;
