import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { tempFolder } from './support/fixture.js';
import { inRepository, runProgram } from './support/programs.js';

// The settings of a user's project: strict, without @types/node, and with the built declarations checked too.
const project = ts.getParsedCommandLineOfConfigFile(inRepository('test/types/tsconfig.json'), {}, ts.sys);

const manual = fs.readFileSync(inRepository('docs/api.md'), 'utf8');
const examples = Array.from(manual.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code).join('\n');

test('the type tests and the examples in docs/api.md compile', () => {
  const examplesFile = path.join(tempFolder(), 'examples.mts');
  fs.writeFileSync(examplesFile, examples);
  const program = ts.createProgram([...project.fileNames, examplesFile], project.options);
  expect(project.fileNames.map((file) => path.basename(file))).toContain('indexes.ts');
  expect(program.getSourceFiles().filter(({ fileName }) => fileName.includes('@types/node'))).toHaveLength(0);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe('');
});

test('the examples in docs/api.md give what their comments say', async () => {
  const checked = examples
    .replace("'slicedb'", JSON.stringify(pathToFileURL(inRepository('dist/index.js'))))
    .replace(/^(.+); \/\/ => (.+)$/gm, "assert.deepEqual($1, $2); console.log('checked');");
  const source = `import assert from 'node:assert/strict';\n${checked}`;
  const cwd = tempFolder();
  const file = path.join(cwd, 'examples.mjs');
  fs.writeFileSync(file, ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 }));
  const stdout = 'checked\n'.repeat(examples.match(/\/\/ =>/g).length);
  expect(await runProgram(path.relative(inRepository(''), file), [], { cwd })).toEqual({ code: 0, stdout, stderr: '' });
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
