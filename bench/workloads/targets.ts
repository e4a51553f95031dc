import { formatBytes, formatCount, formatRatio, formatValue } from '../report/numbers.ts';
import type { Figure, Unit, Verdict } from '../report/results.ts';

export interface Target {
  /** The first figure is the subject. Without its rival a target gives no verdict. */
  judge(figures: Figure[], unit: Unit): Verdict | undefined;
  /** The contestant that it names, if it sets a goal against one. */
  rival?: string;
}

/** A target is met or missed only by medians of this many runs. */
export const LEAST_RUNS = 3;

/** How many times as fast as its rival each workload on a shared store should be. */
export const SHARING_GOALS = { twoReaders: 1.6, joinedReader: 0.5, puts: 2 };

/** How many times as fast as `rival` the subject is. */
export const speedRatio = (subject: Figure, rival: Figure, unit: Unit): number =>
  unit === '/s' ? subject.median / rival.median : rival.median / subject.median;

export const fastestPeer = (figures: Figure[], unit: Unit): Figure | undefined =>
  figures.filter(({ peer }) => peer).sort((a, b) => speedRatio(b, a, unit) - 1)[0];

function compare(subject: Figure, rival: Figure, unit: Unit): Verdict & { ratio: number } {
  const ratio = speedRatio(subject, rival, unit);
  return { rival: rival.name, ratio, found: `${formatRatio(ratio)} ${rival.name}` };
}

/** The fastest peer is always among the verdicts, so that no choice of a rival hides a loss. */
export function judgeAll(targets: Target[], figures: Figure[], unit: Unit): Verdict[] {
  const verdicts = targets.flatMap((target) => target.judge(figures, unit) ?? []);
  const fastest = fastestPeer(figures, unit);
  if (!fastest || verdicts.some(({ rival }) => rival === fastest.name)) return verdicts;
  return [...verdicts, compare(figures[0], fastest, unit)];
}

/** Without `times`, the ratio is only reported. */
export const against = (wanted: string, times?: number): Target => ({
  rival: times === undefined ? undefined : wanted,
  judge(figures, unit) {
    const rival = figures.find(({ name }) => name === wanted);
    const verdict = rival && compare(figures[0], rival, unit);
    if (!verdict || times === undefined) return verdict;
    return { ...verdict, times, goal: `${times}×`, met: verdict.ratio >= times };
  },
});

/** For a rival so far ahead that a multiple of its time reads better than a fraction of its speed. */
export const timeUnder = (wanted: string, times: number): Target => ({
  rival: wanted,
  judge(figures, unit) {
    const verdict = against(wanted, 1 / times).judge(figures, unit);
    if (!verdict?.ratio) return undefined;
    const multiple = 1 / verdict.ratio;
    const found = `${formatRatio(multiple)} the time of ${wanted}`;
    return { ...verdict, found, goal: `under ${times}×`, met: multiple < times };
  },
});

/** Bounds one contestant's own figure. */
export const valueWithin = (wanted: string, most: number): Target => ({
  judge(figures, unit) {
    const { median = Number.NaN } = figures.find(({ name }) => name === wanted) ?? {};
    const found = `${formatValue(median, unit)} for ${wanted}`;
    return { found, goal: `at most ${formatValue(most, unit)}`, met: median <= most };
  },
});

export const bytesPerPutWithin = (bytes: number): Target => ({
  judge([{ bytesPerPut }]) {
    if (bytesPerPut === undefined) return undefined;
    const found = `${formatCount(Math.ceil(bytesPerPut))} bytes to the disk a put`;
    return { found, goal: `at most ${formatCount(bytes)}`, met: bytesPerPut <= bytes };
  },
});

export const timeWithin = (times: number): Target => ({
  judge([subject, other]) {
    const ratio = subject.median / other.median;
    const found = `${formatRatio(ratio)} the time of ${other.name}`;
    return { found, goal: `at most ${times}×`, met: ratio <= times };
  },
});

export const memoryWithin = (bytes: number): Target => ({
  judge: ([{ peakBytes = Number.NaN }]) => ({
    found: `${formatBytes(peakBytes)} at the peak`,
    goal: `at most ${formatBytes(bytes)}`,
    met: peakBytes <= bytes,
  }),
});

export const growthUnder = (times: number): Target => ({
  judge: ([{ growth = Number.NaN }]) => ({
    found: `${formatRatio(growth)} its size on disk before`,
    goal: `under ${times}×`,
    met: growth < times,
  }),
});

export const coordinatorUnder = (percent: number): Target => ({
  judge: ([{ mainShare = Number.NaN }]) => ({
    found: `${(mainShare * 100).toFixed(1)}% on the coordinator`,
    goal: `under ${percent}%`,
    met: mainShare * 100 < percent,
  }),
});
