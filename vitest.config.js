import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// `npm run test:long` runs what takes too long for every change.
const LONG = 'test/**/*.long.js';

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
    include: mode === 'long' ? [LONG] : ['packages/*/src/**/*.test.ts', 'test/**/*.test.{js,ts}'],
    server: { deps: { external: [/\/dist\//] } },
    // Many tests mostly wait, for a disk, a server or a timer.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
