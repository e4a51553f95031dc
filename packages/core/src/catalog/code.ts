// The user's callbacks and bindings. The catalog only records that they are needed, so the user gives them again after
// each `open()`.
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DbError, invalid, messageOf, show } from '@slicedb/encoding';
import type { Binding, ModuleRef } from '../api/options.ts';
import { thrownByUser } from '../caller-errors.ts';
import { importModule, type ModuleExport } from '../modules.ts';

export type UserFunction = (...args: unknown[]) => unknown;

export interface Callback {
  call: UserFunction;
  /** The user's own function, if `call` wraps it. */
  given?: UserFunction;
  /** Set if the callback was given as a module, so that worker threads can import it. */
  module?: ModuleExport;
}

/** The code that the user has given for one database or index. */
export interface GivenCode {
  key?: Binding<unknown>;
  value?: Binding<unknown>;
  /** A database's slice callback, or an index's key creator. */
  callback?: Callback;
  nullify?: UserFunction;
  /**
   * The transaction in which `associate` gave an existing index its key creator. A key creator may normally be given
   * only once, but if this transaction aborts, the retry may give it again.
   */
  givenIn?: { readonly wasAborted: boolean };
}

export const isFunction = (value: unknown): value is UserFunction => typeof value === 'function';

export const isModuleRef = (value: unknown): value is ModuleRef =>
  typeof value === 'object' && value !== null && 'module' in value;

function moduleUrl(module: string | URL): string {
  if (typeof module === 'object' && typeof module?.href === 'string') return module.href;
  if (typeof module !== 'string') throw invalid(`A module is a path or a URL, and ${show(module)} is not.`);
  return !isAbsolute(module) && URL.canParse(module) ? module : pathToFileURL(resolve(module)).href;
}

export async function importFunction({ url, name }: ModuleExport): Promise<UserFunction> {
  const exports = await importModule(url).catch((cause: unknown) => {
    throw new DbError('EINVAL', `The module ${url} cannot be imported: ${messageOf(cause)}`, { cause });
  });
  const found = exports[name];
  if (isFunction(found)) return found;
  throw invalid(`The module ${url} exports no function named ${show(name)}.`);
}

export class CodeRegistry {
  /** True while a user's callback is running. The store refuses calls during that time. */
  inCallback = false;
  readonly #given = new Map<number, GivenCode>();

  /** Returns the code of the database or index with this id, as an object that the caller may fill in. */
  of(id: number): GivenCode {
    let code = this.#given.get(id);
    if (!code) {
      code = {};
      this.#given.set(id, code);
    }
    return code;
  }

  guard<A extends unknown[], R>(callback: (...args: A) => R): (...args: A) => R {
    return (...args) => {
      this.inCallback = true;
      try {
        return callback(...args);
      } catch (error) {
        throw thrownByUser(error);
      } finally {
        this.inCallback = false;
      }
    };
  }

  guardBinding(binding: Binding<unknown>): Binding<unknown> {
    const encode = this.guard((value: unknown) => binding.encode(value));
    return { name: binding.name, encode, decode: this.guard((bytes: Uint8Array) => binding.decode(bytes)) };
  }

  async callback(source: UserFunction | ModuleRef): Promise<Callback> {
    if (isFunction(source)) return { call: this.guard(source), given: source };
    const module = { url: moduleUrl(source.module), name: source.export ?? 'default' };
    const given = await importFunction(module);
    return { call: this.guard(given), given, module };
  }
}
