import type { AbstractSnapshot } from 'abstract-level';

/** The range options as abstract-level passes them on: encoded, and with -1 for no limit. */
export interface LevelRange {
  gt?: Buffer;
  gte?: Buffer;
  lt?: Buffer;
  lte?: Buffer;
  reverse: boolean;
  limit: number;
  snapshot?: AbstractSnapshot;
}

export type Bounds = Omit<LevelRange, 'limit' | 'snapshot'>;

/**
 * Returns the bounds of a range. In Level, an inclusive bound overrides an exclusive one. The keys are copied, because
 * they are used after the call returns.
 */
export function boundsOf({ gt, gte, lt, lte, reverse }: LevelRange): Bounds {
  const lower = gte ? { gte: Buffer.from(gte) } : gt && { gt: Buffer.from(gt) };
  const upper = lte ? { lte: Buffer.from(lte) } : lt && { lt: Buffer.from(lt) };
  return { ...lower, ...upper, reverse };
}

/** Returns the part of the bounds that remains after a seek to `target`, or undefined if `target` is outside them. */
export function boundsFrom({ gt, gte, lt, lte, reverse }: Bounds, target: Buffer): Bounds | undefined {
  const below = gte ? target.compare(gte) < 0 : gt && target.compare(gt) <= 0;
  const above = lte ? target.compare(lte) > 0 : lt && target.compare(lt) >= 0;
  if (below || above) return undefined;
  const start = Buffer.from(target);
  return reverse ? { gt, gte, lte: start, reverse } : { gte: start, lt, lte, reverse };
}
