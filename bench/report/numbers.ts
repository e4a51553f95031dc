import type { Comparison, Unit } from './results.ts';

const withDigits = (number: number, digits: number): string =>
  number.toLocaleString('en-US', { maximumSignificantDigits: digits });

export const formatCount = (count: number): string => count.toLocaleString('en-US');

export const formatValue = (value: number, unit: Unit): string =>
  `${withDigits(value, 3)}${unit === '/s' ? '' : ' '}${unit}`;

/** Rounds down, so that a speed is never overstated. */
export const formatRatio = (ratio: number): string => `${(Math.floor(ratio * 100) / 100).toFixed(2)}×`;

export const formatComparison = ({ baseline, ratio }: Comparison): string => `${formatRatio(ratio)} ${baseline}`;

export const formatPercent = (share: number): string => `${withDigits(share * 100, 2)}%`;

export function formatBytes(bytes: number): string {
  return bytes >= 2 ** 30 ? `${withDigits(bytes / 2 ** 30, 3)} GiB` : `${withDigits(bytes / 2 ** 20, 3)} MiB`;
}
