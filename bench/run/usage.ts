/** Reads resource usage, mostly from Linux's /proc. */
import { readFileSync } from 'node:fs';

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

/** Returns the CPU time of this thread and of the process. Without /proc, `main` is the event loop's busy time. */
export function cpuSeconds(): { main: number; all: number } {
  const nanoseconds = Number.parseInt(readProc('thread-self/schedstat'), 10);
  const { user, system } = process.cpuUsage();
  return { main: nanoseconds / 1e9 || performance.eventLoopUtilization().active / 1000, all: (user + system) / 1e6 };
}

/** Returns a process's peak resident memory, mapped files included, or undefined without /proc. */
export function peakBytes(pid: number | 'self' | undefined): number | undefined {
  const kibibytes = /^VmHWM:\s*(\d+)/m.exec(readProc(`${pid}/status`))?.[1];
  return kibibytes ? Number(kibibytes) * 1024 : undefined;
}

/** Returns the bytes that this process has caused to be written to disk, or undefined without /proc. */
export function writtenBytes(): number | undefined {
  const bytes = /^write_bytes:\s*(\d+)/m.exec(readProc('self/io'))?.[1];
  return bytes ? Number(bytes) : undefined;
}

/** Returns the numbers of the cores that this process may use, or none without /proc. */
export function allowedCores(): number[] {
  const ranges = /^Cpus_allowed_list:\s*(\S+)/m.exec(readProc('self/status'))?.[1].split(',') ?? [];
  return ranges.flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, step) => first + step);
  });
}
