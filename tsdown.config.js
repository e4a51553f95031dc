import { defineConfig } from 'tsdown';

const source = 'packages/slicedb/src';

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
  // The handles are disposable, which a user's `lib` setting need not know of.
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  logLevel: 'warn',
});
