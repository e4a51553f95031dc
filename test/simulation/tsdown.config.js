import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsdown';

const ROOT = new URL('../../', import.meta.url);

/** This module locates the fixture stores relative to its own path, so it must not be bundled. */
const FIXTURES = new URL('test/fixtures/format-1-killed/contents.js', ROOT).href;
const leaveFixtures = {
  name: 'leave-fixtures',
  resolveId: (id) => (id.endsWith('/format-1-killed/contents.js') ? { id: FIXTURES, external: true } : null),
};

// The simulation needs its own bundle: Node 20 cannot run the packages' TypeScript, and the published bundle does not
// export the internal interfaces that the simulation implements.
export default defineConfig({
  cwd: fileURLToPath(ROOT),
  entry: {
    command: 'test/simulation/command.js',
    'seed-thread': 'test/simulation/seed-thread.js',
    child: 'test/simulation/kills/child.js',
    worker: 'packages/slicedb/src/slicedb-worker.ts',
  },
  outDir: 'test/simulation/dist',
  alias: Object.fromEntries(
    readdirSync(new URL('packages', ROOT)).map((name) => [
      `@slicedb/${name}`,
      fileURLToPath(new URL(`packages/${name}/src/index.ts`, ROOT)),
    ]),
  ),
  plugins: [leaveFixtures],
  platform: 'node',
  target: 'node20',
  fixedExtension: false,
  dts: false,
  logLevel: 'warn',
});
