import { onTestFinished } from 'vitest';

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
