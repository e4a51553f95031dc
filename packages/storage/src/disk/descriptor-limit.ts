import fs from 'node:fs';

/** This is the limit of Windows's C runtime. Node raises its own limit on macOS to more than this. */
const ASSUMED_LIMIT = 8192;

/** Returns how many files this process may have open. Only Linux tells that cheaply. */
export function descriptorLimit(): number {
  try {
    return Number(/^Max open files +(\d+)/m.exec(fs.readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? ASSUMED_LIMIT);
  } catch {
    return ASSUMED_LIMIT;
  }
}
