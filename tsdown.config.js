import { writeFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';

const source = 'packages/slicedb/src';
const PUBLIC_ENTRIES = ['index', 'level', 'postgres'];

/** The source loads these when it first needs them. jest, as it comes, has no `import()`, so the build requires them. */
const LAZY = /^(node:.*|iconv-lite|pg)$/;
const STUB = '\0require:';

const requireLazily = {
  name: 'require-lazily',
  resolveId: {
    order: 'pre',
    handler: (id, _importer, { kind }) => (kind === 'dynamic-import' && LAZY.test(id) ? `${STUB}${id}.cjs` : null),
  },
  load: (id) => (id.startsWith(STUB) ? `module.exports = require('${id.slice(STUB.length, -4)}');` : null),
};

/** Gives each public entry a face for `import`, so that both ways of loading share one copy of the code. */
const moduleFaces = {
  name: 'module-faces',
  writeBundle({ dir }, bundle) {
    writeFileSync(`${dir}/package.json`, '{ "type": "commonjs" }\n');
    for (const entry of PUBLIC_ENTRIES) {
      const names = bundle[`${entry}.js`]?.exports.join(', ');
      if (!names) continue;
      writeFileSync(`${dir}/${entry}.mjs`, `import all from './${entry}.js';\n\nexport const { ${names} } = all;\n`);
      writeFileSync(`${dir}/${entry}.d.mts`, `export * from './${entry}.js';\n`);
    }
  },
};

// CommonJS loads everywhere, and Node starts a thread or a command with it in much less time than with modules.
export default defineConfig({
  entry: Object.fromEntries([...PUBLIC_ENTRIES, 'cli', 'worker'].map((name) => [name, `${source}/${name}.ts`])),
  format: 'cjs',
  outExtensions: () => ({ js: '.js', dts: '.d.ts' }),
  platform: 'node',
  target: 'node20',
  dts: true,
  // Each file costs every new thread time, and all need these.
  outputOptions: {
    codeSplitting: { groups: [{ name: 'storage', test: /packages.(encoding|kernels|storage).*(?<!\.d)\.ts$/ }] },
  },
  plugins: [requireLazily, moduleFaces],
  // The handles are disposable, which a user's `lib` setting need not know of.
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  checks: { legacyCjs: false },
  logLevel: 'warn',
});
