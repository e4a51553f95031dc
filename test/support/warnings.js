import { onTestFinished, vi } from 'vitest';

/** Silences process warnings for this test. Returns a function that gives the messages since it was last called. */
export function captureWarnings() {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.splice(0).map(([message]) => message);
}
