import type { PortableDatabase, PortableIndex } from '@slicedb/core';
import { quoted } from '@slicedb/formats';

export interface OutsideRule {
  index: PortableIndex;
  parent: string;
  /** The beginning of a sentence about it. */
  label: string;
}

/** The foreign keys by which these databases refer to others. */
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
