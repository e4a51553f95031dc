/** The process in which one contestant does one trial. The request is its argument, and the result its output. */
import type { Options } from '../contestants/index.ts';
import { TRIALS, type TrialName } from './index.ts';

/** A folder, or the URLs of PostgreSQL servers. */
export type Home = string | string[];

export interface Request {
  module: string;
  home: Home;
  options: Options;
  trial: TrialName;
  input: unknown;
}

// The workload pairs a contestant with trials that it can do, and the arena has checked the input's type.
type Module = { openStore(home: Home, options: Options): unknown };
type Trial = (open: () => unknown, input: unknown) => Promise<unknown>;

const { module, home, options, trial, input }: Request = JSON.parse(process.argv[2]);
const { openStore }: Module = await import(`../contestants/${module}.js`);
const result = await (TRIALS[trial] as Trial)(() => openStore(home, options), input);
console.log(JSON.stringify(result ?? {}));
