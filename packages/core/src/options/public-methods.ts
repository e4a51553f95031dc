// Wraps the public methods of a handle, so that they work behind a proxy and their errors show the caller.
import { types } from 'node:util';
import { throwToCaller } from '../caller-errors.ts';
import { type SELF, unwrap } from './proxies.ts';

type Method<T = unknown> = (this: unknown, ...args: unknown[]) => T;

/** The wrapper passes for the method. Libraries such as `async` look at a function's kind to decide how to call it. */
function disguised(wrapper: Method, method: Method): Method {
  Object.defineProperties(wrapper, { name: { value: method.name }, length: { value: method.length } });
  return Object.setPrototypeOf(wrapper, Object.getPrototypeOf(method));
}

const wrapSync = (method: Method): Method =>
  disguised(function call(...args) {
    return method.apply(unwrap(this), args);
  }, method);

/** This delays the result by one microtask. Every async method gets it, so that calls resolve in an unchanged order. */
const wrapAsync = (method: Method<Promise<unknown>>): Method =>
  disguised(function call(...args) {
    return method.apply(unwrap(this), args).catch(throwToCaller);
  }, method);

/** Wraps the methods and getters that a class declares. Users never call the `internal` ones, which are left alone. */
export function wrapPublicMethods(
  { prototype }: { prototype: { [SELF]: unknown } },
  internal: PropertyKey[] = [],
): void {
  for (const name of Reflect.ownKeys(prototype)) {
    if (name === 'constructor' || internal.includes(name)) continue;
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
    const wrap = types.isAsyncFunction(value) ? wrapAsync : wrapSync;
    Object.defineProperty(prototype, name, get ? { get: wrapSync(get) } : { value: wrap(value) });
  }
}
