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
  logLevel: 'warn',
});
