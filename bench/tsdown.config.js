import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsdown';

/** Resolves `slicedb` to the built package, so that the benchmark measures what is published. */
const published = {
  name: 'published',
  resolveId: {
    order: 'pre',
    handler(id) {
      const [name, entry = 'index'] = id.split('/');
      return name === 'slicedb' ? { id: new URL(`../dist/${entry}.js`, import.meta.url).href, external: true } : null;
    },
  },
};

const shared = {
  cwd: fileURLToPath(new URL('.', import.meta.url)),
  platform: 'node',
  target: 'node20',
  dts: false,
  logLevel: 'warn',
};

// Node 20 cannot run TypeScript, and a loader in the child processes would count in their timings.
export default defineConfig([
  {
    ...shared,
    entry: ['main.ts', 'trials/child.ts', 'engines/*.ts'],
    // Each source file becomes its own module, so that a child process loads only the engine that it runs.
    unbundle: true,
    deps: { neverBundle: [/^#/, /^pg(-copy-streams)?$/] },
    plugins: [published],
    fixedExtension: false,
  },
  // The probe is built as CommonJS, so that preloading it does not start Node's ES module loader.
  { ...shared, entry: 'run/probe.ts', outDir: 'dist/probe', format: 'cjs', checks: { legacyCjs: false } },
]);
