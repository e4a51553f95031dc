import type { ColumnType, DatabaseInfo, IndexInfo, Reader } from '@slicedb/core';
import { columnType, fromPrintable, keyTypes, quoted, readCell, typeOfKey } from '@slicedb/formats';
import { Failure } from '../failures.ts';
import { cellText } from '../output/values.ts';

export interface KeyFlags {
  keyType?: ColumnType;
}

export const BOUNDS = ['gt', 'gte', 'lt', 'lte', 'prefix'] as const;

export type BoundFlags = Partial<Record<(typeof BOUNDS)[number], string>>;

export function boundsOf(
  flags: BoundFlags,
  readKey: (text: string) => unknown,
): Partial<Record<keyof BoundFlags, unknown>> {
  return Object.fromEntries(
    BOUNDS.flatMap((bound) => (flags[bound] === undefined ? [] : [[bound, readKey(flags[bound])]])),
  );
}

/** The type of a key, or of each part of an array key. */
type Form = PartType | PartType[];
type PartType = ColumnType | 'bytes';
type Keys = Pick<Reader<unknown, unknown, unknown>, 'name' | 'keys'>;

const partType = (key: unknown): PartType => (key instanceof Uint8Array ? 'bytes' : (typeOfKey(key) ?? 'json'));
const formOf = (key: unknown): Form =>
  Array.isArray(key) ? key.map((part) => (part === null ? 'text' : partType(part))) : partType(key);

function declaredForm(binding: string, types: (ColumnType | undefined)[]): Form {
  if (binding === 'bytes') return 'bytes';
  return types.length > 1 ? types.map((type) => type ?? 'text') : (types[0] ?? 'text');
}

/** Returns a function that parses a key from the command line as the type that the database's or index's keys have. */
export async function keyReader(
  source: Keys,
  info: DatabaseInfo,
  index: IndexInfo | undefined,
  { keyType }: KeyFlags,
): Promise<(text: string) => unknown> {
  // Keys sort by type, so the first and the last key show whether there is more than one type.
  const ends = keyType
    ? []
    : await Promise.all([true, false].map((reverse) => source.keys({ limit: 1, reverse }).toArray()));
  const forms = ends.flat().map(formOf).reverse();
  const types = index ? [index.field ?? []].flat().map((name) => columnType(info, name)) : keyTypes(info, undefined);
  if (forms.length === 0)
    forms.push(keyType ?? declaredForm(!index && types.length > 0 ? '' : (index ?? info).key, types));
  return (text) => {
    for (const form of forms) {
      const key = Array.isArray(form) ? readParts(text, form) : readPart(text, form);
      if (key !== undefined) return key;
    }
    const example = Array.isArray(forms[0]) ? ' Put commas between the parts, or write a JSON array.' : '';
    const type = [forms[0]].flat().join(',');
    throw new Failure(
      `The keys of ${quoted(source.name)} have the type ${type}, which ${quoted(text)} does not fit.${example}`,
    );
  };
}

export function readPart(text: string, type: PartType): unknown {
  if (type === 'bytes') return fromPrintable(Buffer.from(text));
  return readCell(text, { name: 'key', type, origin: 'declared', mark: '.' });
}

/** Parses a compound key, written as `a,1` or `["a",1]`. A prefix or a bound may have fewer parts than a key. */
function readParts(text: string, types: PartType[]): unknown[] | undefined {
  const json = text.startsWith('[') ? readPart(text, 'json') : undefined;
  const given: unknown[] = Array.isArray(json) ? json : text.split(',');
  const parts = given.map((part, index) => {
    const type = types[index];
    const isAsTyped = part === null || type === undefined || (json !== undefined && type === 'json');
    return isAsTyped ? part : readPart(cellText(part), type);
  });
  return parts.includes(undefined) ? undefined : parts;
}
