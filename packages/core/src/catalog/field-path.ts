// Field paths such as `address.city`. A dot reaches into a nested object, unless a field has that exact name.

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Reads only own properties, so that a field named `constructor` is not found in every record. */
export const ownField = (value: unknown, name: string): unknown =>
  isObject(value) && Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined;

/**
 * Splits a path into the field names that it passes through in this value, preferring longer names. Returns undefined
 * if the value has no such field.
 */
export function stepsOf(value: unknown, path: string): string[] | undefined {
  if (!isObject(value)) return undefined;
  if (Object.hasOwn(value, path)) return [path];
  for (let dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
    const rest = stepsOf(ownField(value, path.slice(0, dot)), path.slice(dot + 1));
    if (rest) return [path.slice(0, dot), ...rest];
  }
  return undefined;
}

/** Returns true if the path passes through an array whose first element has the rest of the path. */
export function passesThroughArray(value: unknown, path: string): boolean {
  return [...path.matchAll(/\./g)].some(({ index: dot }) => {
    const found = fieldAt(value, path.slice(0, dot));
    return Array.isArray(found) && stepsOf(found[0], path.slice(dot + 1)) !== undefined;
  });
}

export const fieldAt = (value: unknown, path: string): unknown => stepsOf(value, path)?.reduce(ownField, value);

/**
 * Returns a copy of the value with one nested field changed. It keeps prototypes, which a custom binding may rely on.
 */
export function withField(value: unknown, [name, ...rest]: string[], change: (old: unknown) => unknown): unknown {
  const field = rest.length > 0 ? withField(ownField(value, name), rest, change) : change(ownField(value, name));
  if (Array.isArray(value)) return Object.assign([...value], { [name]: field });
  return isObject(value) ? Object.setPrototypeOf({ ...value, [name]: field }, Object.getPrototypeOf(value)) : value;
}
