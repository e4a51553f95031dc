import { invalid, show } from '@slicedb/encoding';
import type { AssociateOptions } from '../api/options.ts';
import { type CodeRegistry, type GivenCode, isFunction, isModuleRef } from '../catalog/code.ts';
import type { Table } from '../catalog/table.ts';
import { hasDots, type IndexRecord } from '../format/catalog-records.ts';
import { checkName, isBinding, KEY_BINDINGS, storedBinding, wholeNumber } from '../options/arguments.ts';
import { checkOptions } from '../options/check.ts';

/** The validated arguments of `associate`. */
export interface IndexDefinition {
  name: string;
  label: string;
  field: IndexRecord['field'];
  code: GivenCode;
  /** Options that were not given are undefined. */
  options: Partial<Pick<IndexRecord, 'key' | 'unique' | 'multiple' | 'immutable' | 'local'>>;
  version: number | undefined;
  create: boolean;
}

function parseField(label: string, keyOf: unknown): IndexRecord['field'] {
  const field = typeof keyOf === 'object' && keyOf !== null && 'field' in keyOf ? keyOf.field : undefined;
  if (typeof field === 'string') return field;
  if (Array.isArray(field) && field.length > 0 && field.every((name) => typeof name === 'string')) return [...field];
  throw invalid(`For the ${label}, a key creator is a function, { field } or { module }, and not ${show(keyOf)}.`);
}

export async function defineIndex(
  table: Table,
  name: string,
  keyOf: unknown,
  options: AssociateOptions,
  registry: CodeRegistry,
): Promise<IndexDefinition> {
  checkName('an index', name);
  const label = `index ${show(name)} of ${table.label}`;
  if (table.repeats) throw invalid(`The ${table.label} has duplicates, so it cannot have an index.`);
  if (typeof keyOf === 'object' && keyOf !== null && ('field' in keyOf || isModuleRef(keyOf))) {
    const notInOptions = Object.entries(keyOf).filter(
      ([option, value]) => Reflect.get(Object(options), option) !== value,
    );
    checkOptions('a key creator', Object.fromEntries(notInOptions));
  }
  const isCode = isFunction(keyOf) || isModuleRef(keyOf);
  const field = isCode || keyOf === undefined ? undefined : parseField(label, keyOf);
  if (field !== undefined && ['bytes', 'utf8', 'tuple'].includes(table.values.kind)) {
    throw invalid(`The values of ${table.label} have no fields. Give the index ${show(name)} a function.`);
  }
  if (Array.isArray(field) && options.multiple) throw invalid(`The ${label} cannot be both compound and multiple.`);

  const flag = (value: unknown): boolean | undefined => (value === undefined ? value : Boolean(value));
  const { version, key } = options;
  return {
    name,
    label,
    field,
    options: {
      key: storedBinding(`the ${label}`, 'key', key, KEY_BINDINGS),
      unique: flag(options.unique),
      multiple: flag(options.multiple),
      immutable: flag(options.immutable),
      local: flag(options.local),
    },
    version:
      version === undefined ? version : wholeNumber(`the ${label}`, 'version', version, 0, Number.MAX_SAFE_INTEGER),
    create: options.create !== false,
    code: {
      key: isBinding(key) ? registry.guardBinding(key) : undefined,
      callback: isCode ? await registry.callback(keyOf) : undefined,
    },
  };
}

/** A rebuilt index keeps its foreign key, and the options that are not given again. */
export function newIndexRecord(definition: IndexDefinition, tree: number, old: IndexRecord | undefined): IndexRecord {
  const { name, field, options, version = 0 } = definition;
  if (old?.foreign?.onDelete === 'nullify' && !old.foreign.nullifier && field === undefined) {
    throw invalid(`The foreign key of the ${definition.label} nullifies its field. Call dropForeign() first.`);
  }
  return {
    name,
    id: tree,
    tree,
    field,
    followsDots: hasDots(field) || undefined,
    key: options.key ?? old?.key ?? 'tuple',
    unique: options.unique ?? old?.unique ?? false,
    multiple: options.multiple ?? old?.multiple ?? false,
    immutable: options.immutable ?? old?.immutable ?? false,
    local: options.local ?? old?.local ?? false,
    version,
    foreign: old?.foreign,
  };
}
