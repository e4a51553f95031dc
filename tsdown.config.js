import { defineConfig } from 'tsdown';

const source = 'packages/slicedb/src';

/**
 * Every thread of the pool loads these before it can work. Node 20 requires them in half the time that it takes to import
 * them, as it then has fewer files to resolve and no exports to look for.
 */
const REQUIRED = /^(node:.*|msgpackr|xxhash-wasm|sorted-btree|fs-native-extensions|fastest-levenshtein|commander)$/;
const STUB = '\0require:';

const requireInstead = {
  name: 'require-instead',
  resolveId: {
    order: 'pre',
    handler(id, importer) {
      if (!REQUIRED.test(id) || !/packages.*(?<!\.d)\.ts$/.test(importer ?? '')) return null;
      return { id: `${STUB}${id}.cjs`, moduleSideEffects: false };
    },
  },
  load: (id) => (id.startsWith(STUB) ? `module.exports = require('${id.slice(STUB.length, -4)}');` : null),
};

export default defineConfig({
  entry: {
    index: `${source}/index.ts`,
    level: `${source}/level.ts`,
    postgres: `${source}/postgres.ts`,
    cli: `${source}/cli.ts`,
    worker: `${source}/worker.ts`,
  },
  platform: 'node',
  target: 'node20',
  fixedExtension: false,
  dts: true,
  plugins: [requireInstead],
  // The handles are disposable, which a user's `lib` setting need not know of.
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  logLevel: 'warn',
});
