// A worker thread of `npm run simulate`. It claims seeds from a counter that all threads share, reports each failure at
// once, and reports its coverage counts at the end.
import { parentPort, workerData } from 'node:worker_threads';
import { simulate } from './simulation.js';

const { from, count, taken, current } = workerData;
// Errors are common here, and capturing their stacks is slow. Replaying a seed shows the stacks.
Error.stackTraceLimit = 0;

const counts = new Map();
const tally = (name) => counts.set(name, (counts.get(name) ?? 0) + 1);

for (let i = Atomics.add(taken, 0, 1); i < count; i = Atomics.add(taken, 0, 1)) {
  Atomics.store(current, 0, i);
  await simulate(from + i, { tally }).catch((error) => parentPort.postMessage({ failure: error.message }));
}
parentPort.postMessage({ counts });
