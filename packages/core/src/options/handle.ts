// Lets handles work behind a Proxy, such as the ones that Vue's `reactive` puts around every object that it reaches. A
// proxy has none of its target's private fields, so each call first finds the handle itself.

const ORIGINAL = Symbol('the handle behind a proxy');

/** The base class of the objects that the public API returns. Each subclass also calls `acceptProxies`. */
export class Handle {
  readonly #original: Handle = this;

  constructor() {
    Object.defineProperty(this, ORIGINAL, { value: this, configurable: true });
  }

  /** Returns the handle behind a proxy. Any other value is returned as it is. */
  static unwrap(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (#original in value) return value.#original;
    // Reading the property would go through the proxy's `get` trap, which may wrap the handle again.
    return Object.getOwnPropertyDescriptor(value, ORIGINAL)?.value ?? value;
  }
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

function unwrapping(method: Method): Method {
  function call(this: unknown, ...args: unknown[]): unknown {
    return method.apply(Handle.unwrap(this), args);
  }
  return Object.defineProperties(call, { name: { value: method.name }, length: { value: method.length } });
}

/** Makes the methods and getters that a class declares run on the handle itself when they are called on a proxy. */
export function acceptProxies({ prototype }: { prototype: Handle }): void {
  for (const name of Reflect.ownKeys(prototype)) {
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
    if (name === 'constructor') continue;
    Object.defineProperty(prototype, name, get ? { get: unwrapping(get) } : { value: unwrapping(value) });
  }
}
