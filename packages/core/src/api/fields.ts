// The types of `{ field }` indexes.

/** Values that come back whole, and have no fields of their own to reach into. */
type Whole =
  Date | RegExp | ArrayBufferView | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | readonly unknown[];

/** The names of an object's fields, and the dotted paths through up to five levels of them. */
export type FieldPath<V, Levels extends unknown[] = []> = Levels['length'] extends 5
  ? never
  : V extends Whole
    ? never
    : V extends object
      ? { [Name in keyof V & string]: Name | `${Name}.${FieldPath<V[Name], [...Levels, Name]>}` }[keyof V & string]
      : never;

/** The type of what a name or dotted path leads to. */
export type PathType<V, Path> = V extends unknown
  ? Path extends keyof V
    ? NonNullable<V[Path]>
    : Path extends `${infer Name extends keyof V & string}.${infer Rest}`
      ? PathType<V[Name], Rest>
      : never
  : never;

/** Any name will do while the type of the values is not known. */
export type FieldName<V> = unknown extends V
  ? string
  : V extends object
    ? keyof V extends never
      ? string
      : (keyof V & string) | FieldPath<V>
    : never;
