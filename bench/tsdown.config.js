import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsdown';

/** What is measured is the package as it is published, not a second build of its source. */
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
    entry: ['main.ts', 'trials/child.ts', 'contestants/*.ts'],
    // A file for each source file, so that a child loads only its own contestant.
    unbundle: true,
    deps: { neverBundle: [/^#/, /^pg(-copy-streams)?$/] },
    plugins: [published],
    fixedExtension: false,
  },
  // As CommonJS, the probe does not make a child start Node's module loader.
  { ...shared, entry: 'run/probe.ts', outDir: 'dist/probe', format: 'cjs', checks: { legacyCjs: false } },
]);
