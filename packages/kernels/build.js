// Compiles the kernels to WebAssembly, and embeds the binary in a TypeScript module as base64. That way neither a
// bundler nor a worker thread has to locate a .wasm file.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// The minimal runtime provides the allocator. The kernels free their memory themselves, with no garbage collector.
const FLAGS = ['-O3', '--runtime', 'minimal', '--noAssert', '--enable', 'simd', '--use', 'abort='];
// With SLICEDB_KERNEL_NAMES set, the binary keeps its function names, so that they appear in CPU profiles.
const NAMES = process.env.SLICEDB_KERNEL_NAMES ? ['--debug'] : [];

/**
 * Reads a source file for the compiler, and turns each `// @inline` comment into a decorator. The sources use a comment
 * because TypeScript has no decorators on functions, and the linter could not parse them.
 */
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
