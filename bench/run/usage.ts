import { readFileSync } from 'node:fs';

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

/** The CPU time of this thread and of the whole process. Without /proc, the event loop's busy time stands in. */
export function cpuSeconds(): { main: number; all: number } {
  const nanoseconds = Number.parseInt(readProc('thread-self/schedstat'), 10);
  const { user, system } = process.cpuUsage();
  return { main: nanoseconds / 1e9 || performance.eventLoopUtilization().active / 1000, all: (user + system) / 1e6 };
}

/** A process's peak resident memory, mapped files included, or undefined without /proc. */
export function peakBytes(pid: number | 'self' | undefined): number | undefined {
  const kibibytes = /^VmHWM:\s*(\d+)/m.exec(readProc(`${pid}/status`))?.[1];
  return kibibytes ? Number(kibibytes) * 1024 : undefined;
}

/** The bytes that all threads of this process have caused to be written to a disk, or undefined without /proc. */
export function writtenBytes(): number | undefined {
  const bytes = /^write_bytes:\s*(\d+)/m.exec(readProc('self/io'))?.[1];
  return bytes ? Number(bytes) : undefined;
}

/** The numbers of the cores that this process may use, or none without /proc. */
export function allowedCores(): number[] {
  const ranges = /^Cpus_allowed_list:\s*(\S+)/m.exec(readProc('self/status'))?.[1].split(',') ?? [];
  return ranges.flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, step) => first + step);
  });
}
