import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { tempFolder } from './support/fixture.js';
import { inRepository, runProgram } from './support/programs.js';

// The settings of a user's project: strict, without @types/node, and with the built declarations checked too.
const project = ts.getParsedCommandLineOfConfigFile(inRepository('test/types/tsconfig.json'), {}, ts.sys);

const API_PAGES = fs.readdirSync(inRepository('docs')).filter((name) => /^api(-.+)?\.md$/.test(name));

/** Returns the examples of an API page, which form one program. */
function examplesOf(page) {
  const text = fs.readFileSync(inRepository(`docs/${page}`), 'utf8');
  return Array.from(text.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code).join('\n');
}

test('the type tests and the examples of the API pages compile', () => {
  const folder = tempFolder();
  const exampleFiles = API_PAGES.map((page) => {
    const file = path.join(folder, `${page}.mts`);
    fs.writeFileSync(file, examplesOf(page));
    return file;
  });
  const program = ts.createProgram([...project.fileNames, ...exampleFiles], project.options);
  expect(API_PAGES).toEqual(expect.arrayContaining(['api.md', 'api-stores.md']));
  expect(project.fileNames.map((file) => path.basename(file))).toContain('indexes.ts');
  expect(program.getSourceFiles().filter(({ fileName }) => fileName.includes('@types/node'))).toHaveLength(0);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe('');
});

test.each(API_PAGES)('the examples in docs/%s return what their comments say', async (page) => {
  const examples = examplesOf(page);
  const checked = examples
    .replace("'slicedb'", JSON.stringify(pathToFileURL(inRepository('dist/index.js'))))
    .replace(/^(.+); \/\/ => (.+)$/gm, "assert.deepEqual($1, $2); console.log('checked');");
  const source = `import assert from 'node:assert/strict';\n${checked}`;
  const cwd = tempFolder();
  const file = path.join(cwd, 'examples.mjs');
  fs.writeFileSync(file, ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 }));
  const stdout = 'checked\n'.repeat(examples.match(/\/\/ =>/g).length);
  expect(await runProgram(file, [], { cwd })).toEqual({ code: 0, stdout, stderr: '' });
});

test('every public call and option has a doc comment', () => {
  const files = fs.readdirSync(inRepository('dist')).filter((name) => name.endsWith('.d.ts'));
  // These internal types are in the declarations only because protected methods refer to them.
  const INNER = ['LevelRange', 'OpenRequest', 'LevelIteratorOptions'];
  const isHidden = ({ name, modifiers }) =>
    (name && ts.isPrivateIdentifier(name)) || modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ProtectedKeyword);
  const members = files.flatMap((file) => {
    const { statements } = ts.createSourceFile(
      file,
      fs.readFileSync(inRepository(`dist/${file}`), 'utf8'),
      ts.ScriptTarget.ES2022,
    );
    const ownersOf = (statement) => (ts.isFunctionDeclaration(statement) ? [statement] : (statement.members ?? []));
    return statements.flatMap((statement) => ownersOf(statement).map((member) => [statement, member]));
  });
  const bare = members.filter(
    ([owner, member]) => !INNER.includes(owner.name.text) && !member.jsDoc && !isHidden(member),
  );
  expect(members.length).toBeGreaterThan(250);
  expect(bare.map(([owner, member]) => `${owner.name.text}.${member.name?.text}`)).toEqual([]);
});
