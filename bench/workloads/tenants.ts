/** Workloads that time a large job, and the writes that another tenant makes to the same database meanwhile. */
import { rmSync } from 'node:fs';
import { type Engine, type Options, slicedb, variant } from '../engines/index.ts';
import { formatCount } from '../report/numbers.ts';
import type { Runner } from '../run/runner.ts';
import type { JobName, TenantPart } from '../trials/tenants.ts';
import type { Size, Workload } from './workload.ts';

type JobCase = Engine & { job: JobName };
type Roles = Pick<TenantPart, 'role' | 'isOwner'>[];

const JOB_NAMES: Record<JobName, string> = {
  cascade: 'deleting a tenant by cascade',
  deleteRange: 'deleteRange',
  index: 'building an index',
  unique: 'building a unique index',
  foreign: 'adding a foreign key',
  slow: 'a transaction that sleeps',
};

const templateOf = (runner: Runner, rows: number): Promise<string> =>
  runner.memoize(['tenants', rows], async () => {
    const folder = await runner.emptyStore(slicedb);
    await runner.trial(slicedb, folder, 'loadTenants', { rows });
    return folder;
  });

const jobsBeside = (name: string, writer: string, rows: number, options: Options, roles: Roles): Workload<JobCase> => ({
  name,
  title: `Jobs on ${formatCount(rows)} records, while another tenant writes ${writer}`,
  unit: 'ms',
  cases: (Object.keys(JOB_NAMES) as JobName[]).map((job) => ({ ...variant(slicedb, JOB_NAMES[job], options), job })),
  async run(runner, engine) {
    const folder = runner.copyOf(await templateOf(runner, rows));
    const parts = roles.map((role) => ({ rows, job: engine.job, ...role }));
    const results = await runner.together(engine, folder, 'jobBesideTenant', parts);
    rmSync(folder, { recursive: true });
    const [{ longestMs, medianMs }] = results.flatMap(({ waits }) => waits ?? []);
    return {
      value: results.flatMap(({ jobMs }) => jobMs ?? [])[0],
      peakBytes: results.reduce((sum, { peakBytes = 0 }) => sum + peakBytes, 0),
      details: { "Other tenant's longest wait": longestMs, 'Median wait': medianMs },
    };
  },
  baselines: [JOB_NAMES.deleteRange],
  comparesTime: true,
});

export function tenantWorkloads(size: Size): Workload<JobCase>[] {
  const rows = size(2_000_000);
  const jobIn = (isOwner: boolean): Roles => [
    { role: 'job', isOwner },
    { role: 'writer', isOwner: !isOwner },
  ];
  return [
    jobsBeside('tenant-key-order', "in the same process, with `writeOrder: 'key'`", rows, { writeOrder: 'key' }, [{}]),
    jobsBeside('tenant-owner', "in a client, and the job is the owner's", rows, { shared: true }, jobIn(true)),
    jobsBeside('tenant-client', "in the owner, and the job is a client's", rows, { shared: true }, jobIn(false)),
  ];
}
