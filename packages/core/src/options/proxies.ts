// Lets handles work behind a Proxy, such as the ones that Vue's `reactive` puts around every object that it reaches. A
// proxy has none of its target's private fields, so each call first finds the handle itself.
import { types } from 'node:util';

/** The property in which a handle refers to itself. */
export const SELF = Symbol('handle');

/** Returns the handle behind a proxy. Any other value is returned as it is. */
export function unwrap(value: unknown): unknown {
  if (value === undefined || !types.isProxy(value)) return value;
  // Reading the property would go through the proxy's `get` trap, which may wrap the handle again.
  return Object.getOwnPropertyDescriptor(value, SELF)?.value ?? value;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

function unwrapping(method: Method): Method {
  function call(this: unknown, ...args: unknown[]): unknown {
    return method.apply(unwrap(this), args);
  }
  return Object.defineProperties(call, { name: { value: method.name }, length: { value: method.length } });
}

/**
 * Makes the methods and getters that a class declares run on the handle itself when they are called on a proxy. The
 * `internal` ones are never called on a proxy, and are spared the cost of the check.
 */
export function acceptProxies({ prototype }: { prototype: { [SELF]: unknown } }, internal: PropertyKey[] = []): void {
  for (const name of Reflect.ownKeys(prototype)) {
    if (name === 'constructor' || internal.includes(name)) continue;
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
    Object.defineProperty(prototype, name, get ? { get: unwrapping(get) } : { value: unwrapping(value) });
  }
}
