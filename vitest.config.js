// Each test file belongs to exactly one of three suites, which Vitest's `--mode` selects:
// - `npm test` has every file that the other two do not. It needs only Node, and should take about two minutes.
// - `npm run test:long` has the files in LONG.
// - `npm run test:postgres` has the files in test/postgres, which need an installed PostgreSQL.
import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const POSTGRES = ['test/postgres/**/*.{test,long}.js'];

const LONG = [
  'test/**/*.long.js',
  // These tests need much data, or try many faults or random inputs.
  'test/embedded/{bounded-resources,compaction,large-data,large-ranges,large-work,many-stores,reslice}.test.js',
  'test/embedded/{damage,damaged-bytes,full-disk}.test.js',
  'test/files/{json-kernel,row-kernel}.test.js',
  // These tests measure time or memory, or wait for timeouts.
  'test/embedded/{cache-size,read-costs,waiting}.test.js',
  // These tests start many processes.
  'test/cli/{berkeley-db,export,import,load,load-files,maintenance,read,running-store,usage}.test.js',
  'test/embedded/{exiting,failing-thread,known-pitfalls,opening}.test.js',
  'test/examples/{docs,inventory,service}.test.js',
  'test/shared/{guards,members,takeover,two-processes}.test.js',
  // `npm test` runs each of these suites in one configuration. These files run them in the others.
  'test/embedded/model.test.js',
  'test/shared/{contract,isolation,online-jobs}.test.js',
  // These tests replay Berkeley DB's traces, and run abstract-level's own suite.
  'test/{embedded,shared}/conformance.test.js',
  'test/level/suite.test.js',
  // These tests build or install a program first.
  'test/bench-suite.test.js',
  'test/package/*.test.js',
];

const filesExcept = (include, exclude) => ({ include, exclude: [...configDefaults.exclude, ...exclude] });

const QUICK_SUITE = {
  projects: [
    // Unit tests change no global state, so they share their processes and import each package only once.
    { extends: true, test: { name: 'unit', include: ['packages/*/src/**/*.test.ts'], isolate: false } },
    { extends: true, test: { name: 'system', ...filesExcept(['test/**/*.test.{js,ts}'], [...LONG, ...POSTGRES]) } },
  ],
};

const SUITES_BY_MODE = {
  long: filesExcept(LONG, POSTGRES),
  postgres: { include: POSTGRES, globalSetup: 'test/support/postgres-setup.js' },
};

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
    ...(SUITES_BY_MODE[mode] ?? QUICK_SUITE),
    server: { deps: { external: [/\/dist\//] } },
    // When NODE_EXTRA_CA_CERTS is set, Node parses all certificates at startup, and the tests start Node thousands of
    // times. The package test restores the setting for npm, from NPM_EXTRA_CA_CERTS.
    env: { NODE_EXTRA_CA_CERTS: '', NPM_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '' },
    // Many tests spend their time waiting for a disk, a server or a timer, so three workers pay even on two cores.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
