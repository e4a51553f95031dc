import type { Database, DatabaseInfo, DeleteRule } from '@slicedb/core';
import { matchName, quoted, suggestion } from '@slicedb/formats';
import { Failure, UsageError } from '../failures.ts';
import type { Change } from './change.ts';
import { existingDatabase } from './names.ts';

const RULES: readonly DeleteRule[] = ['abort', 'cascade', 'nullify'];

export interface IndexFlags {
  index?: string[];
  unique?: string[];
  foreign?: string[];
}

/** The index or foreign key that one `--index`, `--unique` or `--foreign` flag declares. */
export interface Declaration {
  columns: string[];
  unique?: boolean;
  foreign?: { parent: string; onDelete: DeleteRule };
}

export function parseDeclarations({ index = [], unique = [], foreign = [] }: IndexFlags): Declaration[] {
  // Unique indexes come first, so that the index is created as unique if another flag names the same column.
  return [
    ...unique.map((text) => ({ columns: parseColumns('--unique', text), unique: true })),
    ...index.map((text) => ({ columns: parseColumns('--index', text) })),
    ...foreign.map(parseForeign),
  ];
}

function parseColumns(flag: string, text: string): string[] {
  const columns = text.split(',').map((name) => name.trim());
  if (columns.includes('')) throw new UsageError(`${flag} has an empty column name.`);
  return columns;
}

function parseForeign(text: string): Declaration {
  const parts = /^(?<columns>.+)=(?<parent>[^=]+?)(?::(?<rule>[^:]*))?$/.exec(text)?.groups;
  if (!parts)
    throw new UsageError(`--foreign takes COL=PARENT[:RULE], such as vendor=vendors:cascade, not ${quoted(text)}.`);
  const { columns, parent, rule = 'abort' } = parts;
  const onDelete = RULES.find((known) => known === rule);
  if (!onDelete) throw new UsageError(`--foreign: there is no rule ${quoted(rule)}. ${suggestion(rule, RULES)}`);
  return { columns: parseColumns('--foreign', columns), foreign: { parent, onDelete } };
}

/**
 * Creates the declared indexes and foreign keys that do not exist yet. Returns the columns of all the declarations, as
 * the database spells them.
 */
export async function declare(
  change: Change,
  db: Database<unknown>,
  wanted: Declaration[],
  signal: AbortSignal,
): Promise<string[]> {
  const required: string[] = [];
  for (const declaration of wanted) {
    const info = await db.describe();
    const known = [
      ...(info.schema?.columns.map(({ name }) => name) ?? []),
      ...info.indexes.flatMap(({ field }) => field ?? []),
    ];
    const columns = declaration.columns.map((name) => matchName(name, [...new Set(known)]) ?? name);
    required.push(...columns);
    await declareOne(change, db, info, { ...declaration, columns });
    signal.throwIfAborted();
  }
  return required;
}

async function declareOne(
  change: Change,
  db: Database<unknown>,
  info: DatabaseInfo,
  wanted: Declaration,
): Promise<void> {
  const { columns, unique, foreign } = wanted;
  const name = columns.join(',');
  const stored = info.indexes.find((index) => index.name === name);
  const subject = `The index ${quoted(name)} of ${quoted(info.name)}`;
  if (stored && [stored.field].flat().join(',') !== name)
    throw new Failure(`${subject} is not on that column. Leave out its flag.`);
  if (stored && unique && !stored.unique) throw new Failure(`${subject} is there already, and is not unique.`);
  const parent = foreign && (await existingDatabase(change.env, foreign.parent));

  const field = columns.length > 1 ? columns : name;
  const index = await (stored ? db.associate<unknown>(name) : db.associate<unknown>(name, { field }, { unique }));
  if (!stored) change.onFailure(() => db.dropIndex(name));
  if (!foreign || !parent) return;
  if (!stored?.foreign) {
    await parent.associateForeign(index, { onDelete: foreign.onDelete });
    change.onFailure(() => parent.dropForeign(index));
  } else if (stored.foreign.parent !== foreign.parent || stored.foreign.onDelete !== foreign.onDelete) {
    throw new Failure(`${subject} already has the rule ${name}=${stored.foreign.parent}:${stored.foreign.onDelete}.`);
  }
}
