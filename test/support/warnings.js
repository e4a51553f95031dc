import { onTestFinished } from 'vitest';

/** Resolves with the next process warning whose message matches. */
export function nextWarning(pattern) {
  return new Promise((resolve) => {
    const listener = (warning) => pattern.test(warning.message) && resolve(warning);
    process.on('warning', listener);
    onTestFinished(() => process.off('warning', listener));
  });
}
