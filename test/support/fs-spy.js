import fs from 'node:fs';
import { onTestFinished, vi } from 'vitest';

/** Runs `check` before each use of an `fs` function on this thread, until the test ends. It may throw. */
export function beforeCall(name, check) {
  const original = fs[name];
  const spy = vi.spyOn(fs, name).mockImplementation((...args) => {
    check(...args);
    return original(...args);
  });
  onTestFinished(() => spy.mockRestore());
}
