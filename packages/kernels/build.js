// Compiles the kernels into a module that holds them as text, so that no bundler or thread has a file to find.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// The minimal runtime brings an allocator. Nothing here is garbage collected.
const FLAGS = ['-O3', '--runtime', 'minimal', '--noAssert', '--enable', 'simd', '--use', 'abort='];
// Function names let a profile show the kernels.
const NAMES = process.env.SLICEDB_KERNEL_NAMES ? ['--debug'] : [];

/** TypeScript has no decorators on functions, so for the linter's sake the sources have this one in a comment. */
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null;
}

let binary;
const { error } = await asc.main([here('assembly/index.ts'), '--outFile', 'kernels.wasm', ...FLAGS, ...NAMES], {
  stderr: process.stderr,
  readFile,
  writeFile(_name, contents) {
    binary = contents;
  },
});
if (error) throw error;

mkdirSync(here('src/generated'), { recursive: true });
writeFileSync(
  here('src/generated/binary.ts'),
  `export const BINARY: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
