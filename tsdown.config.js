import { readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';

const source = 'packages/slicedb/src';
const PUBLIC_ENTRIES = ['index', 'level', 'postgres'];

/** The source loads these when it first needs them. jest, as it comes, has no `import()`, so the build requires them. */
const LAZY = /^(node:.*|iconv-lite)$/;
const STUB = '\0require:';

const requireLazily = {
  name: 'require-lazily',
  resolveId: {
    order: 'pre',
    handler: (id, _importer, { kind }) => (kind === 'dynamic-import' && LAZY.test(id) ? `${STUB}${id}.cjs` : null),
  },
  load: (id) => (id.startsWith(STUB) ? `module.exports = require('${id.slice(STUB.length, -4)}');` : null),
};

/** A bundle cannot hold the threads' script, so it gets a face that loads the installed package when it runs. */
const bundledFace = (name, exports) => `import { createRequire } from 'node:module';

function load() {
  const installed = createRequire(import.meta.url ?? __filename);
  try {
    installed.resolve('${name}');
  } catch (cause) {
    const advice = "Mark 'slicedb' as external, and install it where the bundle runs.";
    throw new Error(\`slicedb starts threads from its own files, which a bundle cannot hold. \${advice}\`, { cause });
  }
  return installed('${name}');
}

export const { ${exports} } = load();
`;

/** Gives each public entry a face for `import`, so that both ways of loading share one copy of the code. */
const moduleFaces = {
  name: 'module-faces',
  writeBundle({ dir }, bundle) {
    const write = (file, text) => writeFileSync(`${dir}/${file}`, text);
    write('package.json', '{ "type": "commonjs" }\n');
    for (const entry of PUBLIC_ENTRIES) {
      const exports = bundle[`${entry}.js`]?.exports.join(', ');
      if (!exports) continue;
      write(`${entry}.mjs`, `import all from './${entry}.js';\n\nexport const { ${exports} } = all;\n`);
      write(`${entry}.d.mts`, `export * from './${entry}.js';\n`);
      write(`${entry}.bundled.mjs`, bundledFace(entry === 'index' ? 'slicedb' : `slicedb/${entry}`, exports));
    }
  },
};

/** These come only as modules, so the chunks that need them hold a copy. */
const BUNDLED = ['hyparquet', 'hyparquet-compressors', 'hysnappy', 'saxen', 'zstddec'];

const licenceNotices = {
  name: 'licence-notices',
  writeBundle({ dir }) {
    const notices = BUNDLED.map((name) => {
      const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
      return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8').trim()}\n`;
    });
    writeFileSync(`${dir}/THIRD-PARTY-NOTICES.txt`, notices.join('\n\n'));
  },
};

// CommonJS loads everywhere, and Node starts a thread or a command with it in much less time than with modules.
const library = defineConfig({
  entry: Object.fromEntries([...PUBLIC_ENTRIES, 'cli', 'slicedb-worker'].map((name) => [name, `${source}/${name}.ts`])),
  format: 'cjs',
  outExtensions: () => ({ js: '.js', dts: '.d.ts' }),
  platform: 'node',
  target: 'node20',
  dts: true,
  // Each file costs every new thread time, and all that load need these.
  outputOptions: {
    codeSplitting: {
      groups: [
        {
          name: 'storage',
          test: /packages.((encoding|kernels|storage).*(?<!\.d)|core.src.(task|timers)|worker.src.thread.messages)\.ts$/,
        },
        { name: 'pool', test: /packages.(worker.src.pool.pool|slicedb.src.worker-entry)\.ts$/ },
        { name: 'text-readers', test: /packages.formats.src.(delimited.read-delimited|json.read-json-lines)\.ts$/ },
        {
          name: 'input',
          test: /packages.formats.src.(input.(margins|unpack|job)|delimited.check-header|columns.schema)\.ts$/,
        },
      ],
    },
  },
  deps: { onlyBundle: BUNDLED },
  // Its index sets up every codec, and only this one is used.
  alias: { 'hyparquet-compressors': realpathSync('node_modules/hyparquet-compressors/src/lz4.js') },
  plugins: [requireLazily, moduleFaces, licenceNotices],
  // The handles are disposable, which a user's `lib` setting need not know of.
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  checks: { legacyCjs: false },
  logLevel: 'warn',
});

/** What examples/service/server.js runs. Within dist/ the package cannot name itself, so this imports it by path. */
const service = defineConfig({
  entry: { service: 'examples/service/main.ts' },
  outDir: 'dist/examples',
  platform: 'node',
  target: 'node20',
  dts: false,
  deps: { neverBundle: [/^slicedb/] },
  outputOptions: { paths: { slicedb: '../index.mjs', 'slicedb/postgres': '../postgres.mjs' } },
  logLevel: 'warn',
});

export default [library, service];
