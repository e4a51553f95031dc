import * as commits from './commits.ts';
import * as hotKeys from './hot-keys.ts';
import * as latency from './latency.ts';
import * as loads from './loads.ts';
import * as reads from './reads.ts';
import * as sharing from './sharing.ts';
import * as tenants from './tenants.ts';
import * as ycsb from './ycsb.ts';

/**
 * A trial is a function that runs in a child process. It takes a function that opens the store, and an input. The input
 * and the result are passed between the processes as JSON.
 */
export const TRIALS = { ...commits, ...hotKeys, ...latency, ...loads, ...reads, ...sharing, ...tenants, ...ycsb };

export type TrialName = keyof typeof TRIALS;
export type InputOf<Name extends TrialName> = Parameters<(typeof TRIALS)[Name]>[1];
export type ResultOf<Name extends TrialName> = Awaited<ReturnType<(typeof TRIALS)[Name]>>;
