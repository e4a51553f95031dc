// Imports point down: from a package to a later one in PACKAGES, and within a package from a folder or top-level file
// to a later one in its list. So there can be no circle between packages or between folders.
const { readdirSync } = require('node:fs');

const PACKAGES = {
  slicedb: [
    ...['cli.ts', 'cli/run.ts', 'cli/program.ts', 'cli/definitions.ts', 'cli/options.ts', 'cli/commands/'],
    ...['cli/store/', 'cli/output/', 'cli/interruption.ts', 'cli/failures.ts', 'level.ts', 'level/', 'index.ts'],
    ...['postgres.ts', 'salvage.ts', 'copy.ts', 'embedded.ts', 'shared.ts', 'slicedb-worker.ts', 'thread-encoder.ts'],
    'worker-entry.ts',
  ],
  sharing: ['index.ts', 'open.ts', 'client/', 'owner/', 'rpc/', 'replica/'],
  folder: [
    'index.ts',
    'folder-transport.ts',
    'transport.ts',
    'endpoint/',
    'folder-host.ts',
    'manifest-file.ts',
    'lock/',
  ],
  'legacy-format': [],
  'slice-router': [
    ...[
      'index.ts',
      'open.ts',
      'salvage/',
      'backup/',
      'router.ts',
      'load/',
      'reslice/',
      'recovery/',
      'commit/',
      'flush/',
    ],
    ...['read/', 'slices/', 'watermark/', 'host/'],
  ],
  postgres: [
    ...['index.ts', 'open.ts', 'backend.ts', 'upkeep.ts', 'sweeper.ts', 'bulk/', 'membership.ts', 'migration.ts'],
    ...['commit/', 'read/', 'resolver.ts', 'cluster.ts', 'schema/', 'server/'],
  ],
  worker: ['index.ts', 'pool/', 'thread/', 'slice/', 'load/', 'failure.ts', 'runs-at.ts', 'sorted-output.ts'],
  formats: [
    ...['index.ts', 'load-file.ts', 'rejects.ts', 'propose.ts', 'read-piece.ts', 'detect-format.ts', 'export/'],
    ...['dump/', 'workbook/', 'parquet/', 'json/', 'delimited/', 'input/', 'columns/', 'problems.ts', 'settings.ts'],
    ...['csv-output.ts', 'replacement.ts', 'wording.ts'],
  ],
  core: [
    ...[
      'index.ts',
      'export-import/',
      'salvage/',
      'handles/',
      'maintenance/',
      'schema/',
      'load/',
      'write/',
      'transaction/',
    ],
    ...['read/', 'options/', 'catalog/', 'backend/', 'format/', 'api/', 'fair-locks.ts', 'modules.ts', 'task.ts'],
    ...['caller-errors.ts', 'timers.ts', 'warning.ts'],
  ],
  storage: ['index.ts', 'salvage/', 'compaction/', 'sorting/', 'log/', 'runs/', 'disk/', 'flush-point.ts'],
  kernels: [],
  encoding: [],
};

const KERNEL_SOURCES = [
  ...['index.ts', 'follow.ts', 'rows/', 'merge/', 'memory/', 'sorting/', 'runs/', 'tuple.ts', 'hash.ts', 'entry.ts'],
  ...['host.ts', 'bytes.ts'],
];

const anyOf = (paths) => paths.map((path) => `^${path.replaceAll('.', '\\.')}`);

/** Forbids each path to import from the paths before it. */
const pointingDown = (name, paths) =>
  paths.slice(1).map((path, i) => ({
    name,
    severity: 'error',
    from: { path: anyOf([path]) },
    to: { path: anyOf(paths.slice(0, i + 1)) },
  }));

/** An empty list is for a package without folders of its own. A file that no entry covers would escape the rule. */
function ordered(root, entries) {
  if (entries.length === 0) return [];
  const paths = entries.map((entry) => `${root}/${entry}`);
  const unlisted = { path: anyOf([`${root}/`]), pathNot: anyOf(paths) };
  return [
    ...pointingDown('import-points-up', paths),
    { name: 'not-listed-in-dependency-cruiser-config', severity: 'error', from: {}, to: unlisted },
  ];
}

const unknown = readdirSync(`${__dirname}/packages`).filter((name) => !(name in PACKAGES));
if (unknown.length > 0) throw new Error(`Give these packages a place in PACKAGES: ${unknown.join(', ')}`);

module.exports = {
  forbidden: [
    ...pointingDown(
      'import-points-to-higher-package',
      Object.keys(PACKAGES).map((name) => `packages/${name}/`),
    ),
    ...Object.entries(PACKAGES).flatMap(([name, entries]) => ordered(`packages/${name}/src`, entries)),
    ...ordered('packages/kernels/assembly', KERNEL_SOURCES),
    {
      name: 'import-bypasses-package-index',
      severity: 'error',
      from: { path: '^packages/([^/]+)/' },
      to: { path: '^packages/', pathNot: ['^packages/$1/', '^packages/[^/]+/src/index\\.ts$'] },
    },
    { name: 'circle-between-folders', severity: 'error', scope: 'folder', from: {}, to: { circular: true } },
    { name: 'unresolved-import', severity: 'error', from: {}, to: { couldNotResolve: true, path: '^(\\.|@slicedb)' } },
  ],
  options: {
    exclude: ['node_modules', '\\.test(-support)?\\.ts$'],
    // A type-only import makes a reader follow it just as any other does.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
