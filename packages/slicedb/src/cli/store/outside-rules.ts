import type { PortableDatabase, PortableIndex } from '@slicedb/core';
import { quoted } from '@slicedb/formats';

export interface OutsideRule {
  index: PortableIndex;
  parent: string;
  /** A description of the foreign key, for the start of a message. */
  label: string;
}

/** Returns the foreign keys of these databases whose parent is not among them. */
export function outsideRules(databases: PortableDatabase[]): OutsideRule[] {
  const names = new Set(databases.map(({ name }) => name));
  return databases.flatMap(({ name, indexes }) =>
    indexes.flatMap((index) => {
      const parent = index.foreign?.parent;
      if (parent === undefined || names.has(parent)) return [];
      return { index, parent, label: `The index ${quoted(index.name)} of ${quoted(name)} refers to ${quoted(parent)}` };
    }),
  );
}
