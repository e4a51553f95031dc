import { formatBytes, formatRatio } from '../report/numbers.ts';
import type { Figure, Unit, Verdict } from '../report/results.ts';

export interface Target {
  /** The first figure is the subject. Without its rival a target gives no verdict. */
  judge(figures: Figure[], unit: Unit): Verdict | undefined;
  /** The contestant that it names, if it sets a goal against one. */
  rival?: string;
}

export const FASTEST_PEER = Symbol('the fastest peer');

/** How many times as fast as `rival` the subject is. */
export const speedRatio = (subject: Figure, rival: Figure, unit: Unit): number =>
  unit === '/s' ? subject.median / rival.median : rival.median / subject.median;

/** Without `times`, the ratio is only reported. */
export const against = (wanted: string | typeof FASTEST_PEER, times?: number): Target => ({
  rival: wanted === FASTEST_PEER || times === undefined ? undefined : wanted,
  judge(figures, unit) {
    const rivals = figures.filter(({ name, peer }) => (wanted === FASTEST_PEER ? peer : name === wanted));
    const [rival] = rivals.sort((a, b) => speedRatio(b, a, unit) - 1);
    if (!rival) return undefined;
    const ratio = speedRatio(figures[0], rival, unit);
    const verdict = { rival: rival.name, ratio, found: `${formatRatio(ratio)} ${rival.name}` };
    if (times === undefined) return verdict;
    return { ...verdict, times, goal: times === 1 ? 'ahead' : `${times}×`, met: ratio >= times };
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
