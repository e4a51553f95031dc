/** Workloads that compare many callers on one key with a single caller, and other writes with and without them. */
import { rmSync } from 'node:fs';
import { type Engine, type Options, slicedb, variant } from '../engines/index.ts';
import type { ActivityName, Contention } from '../trials/hot-keys.ts';
import type { Size, Workload } from './workload.ts';

type Callers = Contention['callers'];
type ContentionCase = Engine & { callers: Callers };

interface Comparison {
  name: string;
  title: string;
  /** The activity whose rate is the result. */
  measured: ActivityName;
  /** The first case is compared with the last. */
  cases: Record<string, Callers>;
  /** With `shared`, the callers are in a client, and the owner is idle. */
  options?: Options;
}

const HOT: Callers = { increment: 32, update: 32 };

const manyAndOne = (measured: ActivityName, count: number): Pick<Comparison, 'measured' | 'cases'> => ({
  measured,
  cases: { [`${count} callers`]: { [measured]: count }, 'one caller': { [measured]: 1 } },
});

const putsBeside = (put: number): Pick<Comparison, 'measured' | 'cases'> => ({
  measured: 'put',
  cases: { 'beside a hot key': { put, ...HOT }, 'their rate alone': { put } },
});

const ON_PLAIN_STORE: Comparison[] = [
  { name: 'hot-key', title: 'Transactions that increment one key', ...manyAndOne('increment', 32) },
  { name: 'hot-append', title: 'Transactions that append to one recno database', ...manyAndOne('append', 32) },
  { name: 'hot-queue', title: 'Consumers of the job queue recipe', ...manyAndOne('consume', 16) },
  {
    name: 'hot-beside-1',
    title: "Puts from one caller, beside 32 transactions and 32 updates on one key, with `writeOrder: 'key'`",
    ...putsBeside(1),
    options: { writeOrder: 'key' },
  },
  {
    name: 'hot-beside-64',
    title: 'Puts from 64 callers, beside the same',
    ...putsBeside(64),
    options: { writeOrder: 'key' },
  },
];

const inDefaultOrder = ({ name, measured, cases }: Comparison): Comparison => ({
  name: `${name}-default`,
  title: `The same as \`${name}\`, in the default write order`,
  measured,
  cases,
});

const inClient = (comparison: Comparison): Comparison => ({
  ...comparison,
  name: `${comparison.name}-client`,
  title: `${comparison.title}, in a client`,
  options: { shared: true, writeOrder: 'key' },
});

function workloadOf(
  { name, title, measured, cases, options = {} }: Comparison,
  milliseconds: number,
): Workload<ContentionCase> {
  return {
    name,
    title,
    unit: '/s',
    cases: Object.entries(cases).map(([label, callers]) => ({ ...variant(slicedb, label, options), callers })),
    async run(runner, engine) {
      const folder = await runner.emptyStore(slicedb);
      const part = { callers: engine.callers, milliseconds };
      const inOwnerAndClient = [
        { ...part, isOwner: false },
        { callers: {}, milliseconds, isOwner: true },
      ];
      const [{ rates }] = await runner.together(engine, folder, 'contend', options.shared ? inOwnerAndClient : [part]);
      rmSync(folder, { recursive: true });
      const { increment = 0, update } = rates;
      const details =
        update === undefined ? undefined : { 'Transactions on the key': increment, 'Updates of the key': update };
      return { value: rates[measured] ?? 0, details };
    },
    baselines: Object.keys(cases).slice(-1),
  };
}

export const hotKeyWorkloads = (size: Size): Workload<ContentionCase>[] =>
  [...ON_PLAIN_STORE, ...ON_PLAIN_STORE.slice(-2).map(inDefaultOrder), ...ON_PLAIN_STORE.map(inClient)].map(
    (comparison) => workloadOf(comparison, size(3000)),
  );
