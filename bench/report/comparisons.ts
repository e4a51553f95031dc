import type { Comparison, Figure, Unit } from './results.ts';

/** Returns how many times as fast as `baseline` the subject is. */
const speedRatio = (subject: Figure, baseline: Figure, unit: Unit): number =>
  unit === '/s' ? subject.median / baseline.median : baseline.median / subject.median;

export const fastestPeer = (figures: Figure[], unit: Unit): Figure | undefined =>
  figures.filter(({ peer }) => peer).sort((a, b) => speedRatio(b, a, unit) - 1)[0];

/**
 * Compares the first figure with each named baseline that ran. The fastest peer is always included, so that the choice
 * of baselines cannot hide a loss.
 */
export function compare(figures: Figure[], baselines: string[], unit: Unit): Comparison[] {
  const named = baselines.map((baseline) => figures.find(({ name }) => name === baseline));
  return [...new Set([...named, fastestPeer(figures, unit)])].flatMap((baseline) =>
    baseline ? { baseline: baseline.name, ratio: speedRatio(figures[0], baseline, unit) } : [],
  );
}
