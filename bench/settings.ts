import { availableParallelism, tmpdir } from 'node:os';
import { parseArgs } from 'node:util';
import { PEERS } from './run/peers.ts';

export interface Settings {
  only: string;
  peers: string[];
  runs?: number;
  scale: number;
  slices: number;
  folder: string;
  write?: boolean;
  redraw?: boolean;
  help?: boolean;
}

export const USAGE = `Usage: npm run bench -- [options]

  --only A,B     these workloads; a name may end in *, as in 'ycsb*'
  --peers A,B    these peers, or none (default: ${PEERS.join()})
  --runs N       runs of each case (default: 3, but 1 of a slow peer that is not a baseline)
  --scale X      multiplies every size (default: 1)
  --quick        the same as --scale 0.02 --runs 1
  --slices N     slicedb's slices (default: one per core)
  --folder PATH  where the temporary files go (default: ${tmpdir()})
  --write        replaces these workloads' stored results, and rewrites docs/benchmarks.md, the chart and the README
  --redraw       only rewrites those documents, from the stored results
  --help         this text`;

function positive(flag: string, text: string | undefined, isValid: (value: number) => boolean): number | undefined {
  if (text === undefined) return undefined;
  if (isValid(Number(text)) && Number(text) > 0) return Number(text);
  throw new Error(`--${flag} cannot be ${JSON.stringify(text)}.`);
}

/** Returns the names in `known` that match a comma-separated list, in the order of `known`. A final * is a wildcard. */
export function choose(list: string, known: string[]): string[] {
  const matches = (name: string, wanted: string) =>
    wanted.endsWith('*') ? name.startsWith(wanted.slice(0, -1)) : name === wanted;
  const patterns = list.split(',');
  const unknown = patterns.find((wanted) => !known.some((name) => matches(name, wanted)));
  if (unknown !== undefined) throw new Error(`${JSON.stringify(unknown)} is not one of ${known.join(', ')}.`);
  return known.filter((name) => patterns.some((wanted) => matches(name, wanted)));
}

export function readSettings(): Settings {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values } = parseArgs({
    options: {
      only: text,
      peers: text,
      runs: text,
      scale: text,
      slices: text,
      folder: text,
      quick: flag,
      write: flag,
      redraw: flag,
      help: flag,
    },
  });
  return {
    ...values,
    only: values.only ?? '*',
    peers: values.peers === 'none' ? [] : choose(values.peers ?? '*', PEERS),
    runs: positive('runs', values.runs, Number.isInteger) ?? (values.quick ? 1 : undefined),
    scale: positive('scale', values.scale, Number.isFinite) ?? (values.quick ? 0.02 : 1),
    slices: positive('slices', values.slices, Number.isInteger) ?? availableParallelism(),
    folder: values.folder ?? tmpdir(),
  };
}
