import assert from 'node:assert/strict';
import { createHistogram, monitorEventLoopDelay } from 'node:perf_hooks';
import { itemsOf } from '../data/inventory.ts';
import type { Open, SlicedbStore, Store } from '../engines/store.ts';
import type { Inserts } from './commits.ts';
import { inCallers, timed } from './timing.ts';

type Recorder = (commit: () => Promise<unknown>) => Promise<void>;

interface Latencies {
  mainShare: number;
  value: number;
  details: Record<string, number>;
}

const toMilliseconds = (nanoseconds: number): number => nanoseconds / 1e6;

/** Measures event loop delay during `work`, and the latency of each commit that `work` passes to `record`. */
async function withLatencies(work: (record: Recorder) => Promise<unknown>): Promise<Latencies> {
  const commits = createHistogram();
  const loop = monitorEventLoopDelay({ resolution: 1 });
  loop.enable();
  const { mainShare } = await timed(() =>
    work(async (commit) => {
      const start = process.hrtime.bigint();
      await commit();
      commits.record(process.hrtime.bigint() - start);
    }),
  );
  loop.disable();
  return {
    mainShare,
    value: toMilliseconds(commits.percentile(99)),
    details: {
      'Median commit': toMilliseconds(commits.percentile(50)),
      'Slowest commit': toMilliseconds(commits.max),
      'Loop delay p99': toMilliseconds(loop.percentile(99)),
      'Longest loop delay': toMilliseconds(loop.max),
    },
  };
}

export async function insertLatency(open: Open<Store>, { data, count, callers }: Inserts): Promise<Latencies> {
  const items = itemsOf(data, data.rows, data.rows + count);
  const store = await open();
  const result = await withLatencies((record) => inCallers(callers, items, (item) => record(() => store.insert(item))));
  await store.close();
  return result;
}

/** Measures puts during a load. They go to another database, because a load blocks writes to the one that it loads. */
export async function loadLatency(open: Open<SlicedbStore>, { csv }: { csv: string }): Promise<Latencies> {
  const store = await open();
  const notes = await store.env.database('notes');
  let written = 0;
  let loading = true;
  async function load(): Promise<void> {
    await store.loadFile(csv);
    loading = false;
  }
  async function write(record: Recorder): Promise<void> {
    while (loading) await record(() => notes.put(written++, 'note'));
  }
  const result = await withLatencies((record) => Promise.all([load(), write(record)]));
  assert.equal(await notes.count(), written);
  await store.close();
  return result;
}
