const withDigits = (number, digits) => number.toLocaleString('en-US', { maximumSignificantDigits: digits });

export const formatCount = (count) => count.toLocaleString('en-US');

export const formatValue = (value, unit) => `${withDigits(value, 3)}${unit === '/s' ? '' : ' '}${unit}`;

/** Rounds down, so that a near miss never reads as the target. */
export const formatRatio = (ratio) => `${(Math.floor(ratio * 100) / 100).toFixed(2)}×`;

export const formatPercent = (share) => `${withDigits(share * 100, 2)}%`;

export function formatBytes(bytes) {
  return bytes >= 2 ** 30 ? `${withDigits(bytes / 2 ** 30, 3)} GiB` : `${withDigits(bytes / 2 ** 20, 3)} MiB`;
}
