import { build } from 'tsdown';
import { beforeAll, expect, test } from 'vitest';
import { KILLS_PER_STORE, killRepeatedly } from './kills/parent.js';
import config from './tsdown.config.js';

// This test builds into its own folder, so that it does not overwrite the bundle of a running `npm run simulate`.
const folder = 'test/simulation/kills/dist/';
const bundle = new URL(`../../${folder}`, import.meta.url);

beforeAll(() => build({ ...config, config: false, outDir: folder }));

test.each([1, 2])(
  'SIGKILL loses no acknowledged commit, leaves none partial, and keeps indexes consistent (seed %i)',
  { timeout: 600_000 },
  async (seed) => {
    const counts = new Map();
    await killRepeatedly(bundle, seed, KILLS_PER_STORE, (name, times = 1) =>
      counts.set(name, (counts.get(name) ?? 0) + times),
    );
    expect(counts.get('real kills')).toBe(KILLS_PER_STORE);
    expect(counts.get('real calls acknowledged before a kill')).toBeGreaterThan(0);
  },
);
