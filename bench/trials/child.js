/** The process in which one contestant does one trial. The request is its argument, and the result its output. */
import * as commits from './commits.js';
import * as latency from './latency.js';
import * as loads from './loads.js';
import * as reads from './reads.js';
import * as ycsb from './ycsb.js';

const TRIALS = { ...commits, ...latency, ...loads, ...reads, ...ycsb };

const { module, home, options, trial, input } = JSON.parse(process.argv[2]);
const { openStore } = await import(`../contestants/${module}.js`);
const result = await TRIALS[trial](() => openStore(home, options), input);
console.log(JSON.stringify(result ?? {}));
