/** Preloaded into each Node child. At exit, it reports the process's CPU and memory use on file descriptor 3. */
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { cpuSeconds, peakBytes } from './usage.ts';

if (isMainThread) {
  process.on('exit', () => {
    const { main, all } = cpuSeconds();
    const peak = peakBytes('self') ?? process.resourceUsage().maxRSS * 1024;
    writeSync(3, JSON.stringify({ mainShare: main / all, peakBytes: peak }));
  });
}
