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
