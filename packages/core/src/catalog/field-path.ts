// A dot in a field's name reaches into a nested object, unless the value has a field with that very name.

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Own fields only, so that a field named `constructor` is not found in every record. */
export const ownField = (value: unknown, name: string): unknown =>
  isObject(value) && Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined;

/** The names of the fields through which a path leads in this value, if it leads anywhere. Longer names go first. */
export function stepsOf(value: unknown, path: string): string[] | undefined {
  if (!isObject(value)) return undefined;
  if (Object.hasOwn(value, path)) return [path];
  for (let dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
    const rest = stepsOf(ownField(value, path.slice(0, dot)), path.slice(dot + 1));
    if (rest) return [path.slice(0, dot), ...rest];
  }
  return undefined;
}

/** Whether the path would lead somewhere in the elements of an array that lies on its way. */
export function meetsArray(value: unknown, path: string): boolean {
  return [...path.matchAll(/\./g)].some(({ index: dot }) => {
    const found = fieldAt(value, path.slice(0, dot));
    return Array.isArray(found) && stepsOf(found[0], path.slice(dot + 1)) !== undefined;
  });
}

export const fieldAt = (value: unknown, path: string): unknown => stepsOf(value, path)?.reduce(ownField, value);

/** A copy in which the field at the end of these steps is another. A custom binding may need its class back. */
export function withField(value: unknown, [name, ...rest]: string[], change: (old: unknown) => unknown): unknown {
  const field = rest.length > 0 ? withField(ownField(value, name), rest, change) : change(ownField(value, name));
  if (Array.isArray(value)) return Object.assign([...value], { [name]: field });
  return isObject(value) ? Object.setPrototypeOf({ ...value, [name]: field }, Object.getPrototypeOf(value)) : value;
}
