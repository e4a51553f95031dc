import { onTestFinished, vi } from 'vitest';

/** Silences process warnings for this test. Returns a function that gives the messages since it was last called. */
export function captureWarnings() {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.splice(0).map(([message]) => message);
}

/** Resolves with the next process warning whose message matches. */
export function nextWarning(pattern) {
  return new Promise((resolve) => {
    const listener = (warning) => pattern.test(warning.message) && resolve(warning);
    process.on('warning', listener);
    onTestFinished(() => process.off('warning', listener));
  });
}

/**
 * Collects the process warnings that mention `text`, until the test ends, and keeps them off the terminal. Returns a
 * function that gives their messages.
 */
export function warningsAbout(text) {
  const messages = [];
  const before = process.emitWarning;
  process.emitWarning = (warning, ...rest) => {
    const message = warning.message ?? warning;
    if (message.includes(text)) messages.push(message);
    else before.call(process, warning, ...rest);
  };
  onTestFinished(() => {
    process.emitWarning = before;
  });
  return () => messages;
}
