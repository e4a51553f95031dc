import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// `npm run test:long` runs what takes too long for every change. CI runs both.
const LONG = [
  'test/**/*.long.js',
  'test/bench-suite.test.js',
  'test/embedded/{bounded-resources,damaged-bytes,full-disk,large-data,large-work,many-stores}.test.js',
  'test/level/suite.test.js',
  'test/postgres/{conformance,recovery}.test.js',
  'test/shared/{conformance,contract,model}.test.js',
];

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^@slicedb\/(.+)$/, replacement: here('./packages/$1/src/index.ts') },
      // Worker threads need JavaScript, so the public entries are tested as built.
      { find: /^slicedb$/, replacement: here('./dist/index.js') },
      { find: /^slicedb\/(.+)$/, replacement: here('./dist/$1.js') },
    ],
  },
  test: {
    include: mode === 'long' ? LONG : ['packages/*/src/**/*.test.ts', 'test/**/*.test.{js,ts}'],
    exclude: [...configDefaults.exclude, ...(mode === 'long' ? [] : LONG)],
    server: { deps: { external: [/\/dist\//] } },
    // Node parses all certificates at every start if this is set, and the tests start it thousands of times.
    env: { NODE_EXTRA_CA_CERTS: '', NPM_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '' },
    // Many tests mostly wait, for a disk, a server or a timer.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
