// Takes seeds from a counter that all threads share, and reports each failure and, at the end, what it reached.
import { parentPort, workerData } from 'node:worker_threads';
import { simulate } from './simulation.js';

const { from, count, taken, current } = workerData;
// Refusals and faults are common, and their stacks cost time. A replay has them.
Error.stackTraceLimit = 0;

const counts = new Map();
const tally = (name) => counts.set(name, (counts.get(name) ?? 0) + 1);

for (let i = Atomics.add(taken, 0, 1); i < count; i = Atomics.add(taken, 0, 1)) {
  Atomics.store(current, 0, i);
  await simulate(from + i, { tally }).catch((error) => parentPort.postMessage({ failure: error.message }));
}
parentPort.postMessage({ counts });
