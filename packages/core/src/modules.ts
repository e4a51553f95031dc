import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { systemCode } from '@slicedb/encoding';

/** Names a function in a way that another thread can import. */
export interface ModuleExport {
  url: string;
  name: string;
}

/** Falls back to `require` where `import()` is unavailable, as in jest's default set-up. */
export function orRequired<T>(importing: Promise<T>, name: string): Promise<T> {
  return importing.catch((error: unknown) => {
    if (!String(systemCode(error)).startsWith('ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING')) throw error;
    const exports = createRequire(import.meta.url)(name.startsWith('file:') ? fileURLToPath(name) : name);
    return { default: exports, ...exports };
  });
}

/** Imports a module. If it was compiled to CommonJS, its exports are found inside the default export. */
export async function importModule(url: string): Promise<Record<string, unknown>> {
  const exports = await orRequired(import(url), url);
  return exports.default?.__esModule ? exports.default : exports;
}
