/** The child process that runs one trial on one engine. Its argument is a JSON request, and it prints the result. */
import type { Options } from '../engines/index.ts';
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

// These types are loose, because a workload only gives an engine trials that it supports, and `Runner.trial` has
// already type-checked the input.
type Module = { openStore(home: Home, options: Options): unknown };
type Trial = (open: () => unknown, input: unknown) => Promise<unknown>;

const { module, home, options, trial, input }: Request = JSON.parse(process.argv[2]);
const { openStore }: Module = await import(`../engines/${module}.js`);
const result = await (TRIALS[trial] as Trial)(() => openStore(home, options), input);
console.log(JSON.stringify(result ?? {}));
