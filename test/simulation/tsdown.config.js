import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsdown';

// Node 20 cannot run the packages' TypeScript, and the published bundle does not export the seams.
export default defineConfig({
  cwd: fileURLToPath(new URL('../../', import.meta.url)),
  entry: {
    command: 'test/simulation/command.js',
    'seed-thread': 'test/simulation/seed-thread.js',
    victim: 'test/simulation/kills/victim.js',
    worker: 'test/simulation/kills/slice-thread.js',
  },
  outDir: 'test/simulation/dist',
  alias: Object.fromEntries(
    ['core', 'encoding', 'formats', 'kernels', 'slice-router', 'storage', 'worker'].map((name) => [
      `@slicedb/${name}`,
      fileURLToPath(new URL(`../../packages/${name}/src/index.ts`, import.meta.url)),
    ]),
  ),
  platform: 'node',
  target: 'node20',
  fixedExtension: false,
  dts: false,
  logLevel: 'warn',
});
