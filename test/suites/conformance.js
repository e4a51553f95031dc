import { describe, expect, test } from 'vitest';
import { Player } from '../conformance/player.js';
import { readTrace, traceNames } from '../conformance/trace.js';
import { ownStore, sliceCountsOf } from './stores.js';

export function conformance(backend) {
  describe(`${backend.name}: the answers that Berkeley DB gave`, () => {
    // Starting threads costs far more than the calls do, so all traces share one store and reopen it together.
    test.each(sliceCountsOf(backend))('every trace (slices: %s)', { timeout: 600_000 }, async (slices) => {
      const traces = traceNames().map(readTrace);
      const players = traces.map(({ name, schema }) => new Player(name, schema));
      const store = await ownStore(backend, { slices });
      expect(traces).toHaveLength(36);

      for (let leg = 0; traces.some(({ legs }) => leg < legs.length); leg++) {
        const givesOptions = leg % 2 === 0;
        if (leg > 0) await store.reopen(givesOptions ? {} : { slices: undefined });
        for (const [i, player] of players.entries()) {
          await player.enter(store.env, givesOptions);
          for (const { step, where } of traces[i].legs[leg] ?? []) {
            expect(await player.answer(step), where).toEqual(step.expect);
          }
        }
      }
    });
  });
}
