// Packs the package, installs it outside the checkout, and uses it under common test runners, loaders and bundlers.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { tempFolder } from '../support/fixture.js';
import { inRepository } from '../support/programs.js';

const { EXPECTED } = createRequire(import.meta.url)('./project/program.cjs');
const project = tempFolder(afterAll);
const inProject = (name) => path.join(project, name);
const write = (name, text) => fs.writeFileSync(inProject(name), text);

const run = (file, args, options) => promisify(execFile)(file, args, { cwd: project, ...options });
const node = (args, env) => run(process.execPath, args, { env: { PATH: process.env.PATH, ...env } });
const tool = (script) => inRepository(`node_modules/${script}`);
const printed = { stdout: `${EXPECTED}\n`, stderr: '' };

const REQUIRING = "require('./program.cjs').run(require('slicedb')).then(console.log);";
const IMPORTS = "import * as slicedb from 'slicedb';\nimport program from './program.cjs';\n";
const IMPORTING = `${IMPORTS}program.run(slicedb).then(console.log);`;
const TEST = "test('works', async () => expect(await program.run(slicedb)).toBe(program.EXPECTED), 60000);";

beforeAll(async () => {
  fs.cpSync(new URL('./project', import.meta.url), project, { recursive: true });
  write('package.json', '{ "private": true }');
  const packed = await run('npm', ['pack', '--ignore-scripts', '--silent', inRepository('')]);
  const tarball = `./${packed.stdout.trim().split('\n').at(-1)}`;
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: process.env.NPM_EXTRA_CA_CERTS };
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts', tarball], { env });
});

test('require and import load one copy of the code', async () => {
  write(
    'both.mjs',
    `${IMPORTS}import { createRequire } from 'node:module';
    for (const name of ['slicedb', 'slicedb/level', 'slicedb/postgres']) {
      const [imported, required] = [await import(name), createRequire(import.meta.url)(name)];
      console.log(Object.keys(imported).filter((key) => imported[key] === required[key]).join());
    }`,
  );
  expect((await node(['both.mjs'])).stdout).toBe(
    'DbError,TupleInput,TupleOutput,open,salvage\nSliceLevel\nopenPostgres\n',
  );
  expect(await node(['-e', REQUIRING])).toEqual(printed);
});

test('jest with its default settings, and fake timers enabled before or after the import', async () => {
  const imports = "const slicedb = require('slicedb');\nconst program = require('./program.cjs');\n";
  write('early.jest.js', `jest.useFakeTimers();\n${imports}${TEST}`);
  write('late.jest.js', `${imports}jest.useFakeTimers();\n${TEST}`);
  const { stderr } = await node([tool('jest/bin/jest.js'), '--runInBand', '--no-cache', '--testMatch', '**/*.jest.js']);
  expect(stderr).toMatch(/Tests: +2 passed, 2 total/);
});

test('jest with ES modules', async () => {
  write('esm.jest.mjs', IMPORTS + TEST);
  const flags = ['--runInBand', '--no-cache', '--testMatch', '**/*.jest.mjs'];
  expect((await node(['--experimental-vm-modules', tool('jest/bin/jest.js'), ...flags])).stderr).toMatch(
    /Tests: +1 passed/,
  );
});

test.each(['forks', 'vmThreads'])('vitest in %s, with fake timers', async (pool) => {
  write('one.test.mjs', `${IMPORTS}vi.useFakeTimers();\n${TEST}`);
  const { stdout } = await node([
    tool('vitest/vitest.mjs'),
    'run',
    '--globals',
    '--no-cache',
    '--no-color',
    '--pool',
    pool,
  ]);
  expect(stdout).toMatch(/Tests +1 passed/);
});

test('tsx, with a key creator in TypeScript on the threads', async () => {
  write(
    'size.ts',
    `import { isMainThread } from 'node:worker_threads';
    export default (value: number): [number, boolean] => [value, isMainThread];`,
  );
  write(
    'typed.ts',
    `${IMPORTS}async function main(): Promise<void> {
      console.log(await program.run(slicedb));
      const env = await slicedb.open('typed');
      const db = await env.database<number, number>('d');
      await db.load(Array.from({ length: 600 }, (_, n): [number, number] => [n, n]));
      const index = await db.associate('size', { module: './size.ts' });
      console.log(await index.count());
      await env.close();
    }
    main();`,
  );
  expect(await node([tool('tsx/dist/cli.mjs'), 'typed.ts'])).toEqual({ stdout: `${EXPECTED}\n600\n`, stderr: '' });
});

test('TypeScript compiles it in a CommonJS project under node16', async () => {
  write(
    'compiled.ts',
    "import { type Database, open } from 'slicedb';\nopen('s').then((env): Promise<Database> => env.database('d'));",
  );
  const flags = ['--module', 'node16', '--target', 'es2022', '--strict', '--noEmit', '--skipDefaultLibCheck'];
  expect(await node([tool('typescript/bin/tsc'), ...flags, 'compiled.ts'])).toEqual({ stdout: '', stderr: '' });
});

test.each([
  ['cjs', 'requiring.cjs', REQUIRING],
  [
    'esm',
    'importing.mjs',
    "import { open } from 'slicedb';\nawait (await open('bundled')).close();\nconsole.log('ok');",
  ],
])(
  'an esbuild bundle in %s works beside the package, and says what to do without it',
  async (format, entry, source) => {
    write(entry, source);
    const outfile = inProject(`out/${entry}`);
    await build({
      entryPoints: [inProject(entry)],
      bundle: true,
      platform: 'node',
      format,
      outfile,
      logLevel: 'silent',
    });
    write('out/worker.js', "throw new Error('This is the application\\'s own worker');");
    expect((await node([outfile])).stdout).toBe(format === 'cjs' ? printed.stdout : 'ok\n');
    const elsewhere = path.join(tempFolder(), entry);
    fs.copyFileSync(outfile, elsewhere);
    await expect(node([elsewhere])).rejects.toThrow("Mark 'slicedb' as external");
  },
);

test('a bundle that includes the code of slicedb says to mark it as external', async () => {
  write('whole.cjs', REQUIRING);
  const outfile = inProject('out/whole.cjs');
  await build({
    entryPoints: [inProject('whole.cjs')],
    bundle: true,
    platform: 'node',
    conditions: [],
    external: ['pg'],
    outfile,
  });
  await expect(node([outfile])).rejects.toThrow("Mark 'slicedb' as external");
});

test.each([
  ['changes the folder', 'process.chdir(__dirname);'],
  ['opens a socket', "require('node:net').createServer().listen('preload.sock').unref();"],
])('a preload that %s, given as a flag or in NODE_OPTIONS', async (_, source) => {
  write('preload.cjs', source);
  write(
    'main.cjs',
    IMPORTING.replace(IMPORTS, "const slicedb = require('slicedb'), program = require('./program.cjs');"),
  );
  expect(await node(['--require', './preload.cjs', 'main.cjs'])).toEqual(printed);
  expect(await node(['main.cjs'], { NODE_OPTIONS: '--require ./preload.cjs' })).toEqual(printed);
});

test('the packaged docs have no dead link', () => {
  const root = inProject('node_modules/slicedb');
  const pages = ['README.md', ...fs.readdirSync(`${root}/docs`).map((name) => `docs/${name}`)].filter((name) =>
    name.endsWith('.md'),
  );
  const read = (page) => fs.readFileSync(path.join(root, page), 'utf8');
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const anchorsOf = (page) => Array.from(read(page).matchAll(/^#+ (.*)$/gm), ([, heading]) => anchorOf(heading));
  const links = pages.flatMap((page) =>
    Array.from(
      read(page)
        .replace(/^```.*?^```/gms, '')
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
      ([, file, anchor]) => ({
        page,
        target: file ? path.join(path.dirname(page), file) : page,
        anchor,
      }),
    ),
  );
  const isAlive = ({ target, anchor }) =>
    fs.existsSync(path.join(root, target)) && (!anchor || anchorsOf(target).includes(anchor));
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter((link) => !isAlive(link))).toEqual([]);
});

test('the package works without the native addon for file locks', async () => {
  const prebuilds = inProject('node_modules/fs-native-extensions/prebuilds');
  fs.renameSync(prebuilds, `${prebuilds}-gone`);
  try {
    await expect(node(['-e', "require('fs-native-extensions')"])).rejects.toThrow('addon');
    expect(await node(['-e', REQUIRING])).toEqual(printed);
  } finally {
    fs.renameSync(`${prebuilds}-gone`, prebuilds);
  }
});
