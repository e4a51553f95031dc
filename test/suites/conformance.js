import { describe, expect, test } from 'vitest';
import { Player } from '../conformance/player.js';
import { readTrace, traceNames } from '../conformance/trace.js';
import { openOptions, sliceCountsOf } from './stores.js';

async function replay(backend, { schema, steps }, slices) {
  const location = await backend.newLocation();
  const player = new Player(schema, (givesOptions) =>
    backend.open(location, openOptions(backend, { slices: givesOptions ? slices : undefined })),
  );
  try {
    await player.open();
    for (const [i, step] of steps.entries()) {
      const where = `line ${i + 2} (${step.op}) on ${player.env.sliceCount} slices`;
      expect(await player.answer(step), where).toEqual(step.expect);
    }
    expect(await player.env.verify()).toEqual({ ok: true, problems: [] });
  } finally {
    await player.env?.close();
  }
}

export function conformance(backend) {
  describe(`${backend.name}: the answers that Berkeley DB gave`, () => {
    test.each(traceNames())('%s', async (name) => {
      const trace = readTrace(name);
      const runs = await Promise.allSettled(sliceCountsOf(backend).map((slices) => replay(backend, trace, slices)));
      for (const run of runs) if (run.status === 'rejected') throw run.reason;
    });
  });
}
