// Types that check the field name of a `{ field }` index, and infer the type of its keys.

/** Object types that are stored as a unit, so a dotted path cannot reach into them. */
type Whole =
  Date | RegExp | ArrayBufferView | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | readonly unknown[];

/** The union of an object's field names and dotted paths, up to five levels deep. */
export type FieldPath<V, Levels extends unknown[] = []> = Levels['length'] extends 5
  ? never
  : V extends Whole
    ? never
    : V extends object
      ? { [Name in keyof V & string]: Name | `${Name}.${FieldPath<V[Name], [...Levels, Name]>}` }[keyof V & string]
      : never;

/** The type of the field that a name or dotted path selects in `V`. */
export type PathType<V, Path> = V extends unknown
  ? Path extends keyof V
    ? NonNullable<V[Path]>
    : Path extends `${infer Name extends keyof V & string}.${infer Rest}`
      ? PathType<V[Name], Rest>
      : never
  : never;

/** The names and paths that an index on values of type `V` accepts. If `V` is unknown, any string is accepted. */
export type FieldName<V> = unknown extends V
  ? string
  : V extends object
    ? keyof V extends never
      ? string
      : (keyof V & string) | FieldPath<V>
    : never;
