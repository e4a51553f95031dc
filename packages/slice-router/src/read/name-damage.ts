// Storage knows only which file is damaged. This finds out what the file holds, so that the error can say what to do.
import { CATALOG_TREE, FIRST_USER_TREE, readCatalog, run, type TreeId } from '@slicedb/core';
import { DbError, type Subject, show } from '@slicedb/encoding';
import { Damage, filesOf, SALVAGE_ADVICE } from '@slicedb/storage';
import type { SliceView } from './slice-view.ts';

function treeWithFile(view: SliceView, path: string): TreeId | undefined {
  for (const [slice, { files }] of view.version.layout.slices.entries()) {
    const number = files.folder.numberOf(path);
    if (number === undefined) continue;
    return view.storedTrees.find((tree) => filesOf(view.stored(tree, slice).runs).some((f) => f.number === number));
  }
  return undefined;
}

function subjectOfTree(view: SliceView, tree: TreeId): Subject | undefined {
  try {
    const records = run(readCatalog(view));
    for (const { name: database, tree: own, indexes } of records instanceof Promise ? [] : records) {
      const index = indexes.find((other) => other.tree === tree)?.name;
      if (own === tree || index !== undefined) return { database, index };
    }
  } catch (error) {
    // If the catalog cannot be read either, the first error is still the one to report.
    if (!(error instanceof DbError)) throw error;
  }
  return undefined;
}

function adviceFor(tree: TreeId, subject: Subject | undefined): string {
  if (!subject)
    return `It holds ${tree === CATALOG_TREE ? "the store's catalog" : 'data of the whole store'}. ${SALVAGE_ADVICE}`;
  const database = `database ${show(subject.database)}`;
  if (subject.index === undefined) return `It holds records of ${database}. ${SALVAGE_ADVICE}`;
  return (
    `It holds the index ${show(subject.index)} of ${database}, and no records. Dropping and rebuilding the index ` +
    'mends it: call dropForeign() if it has a foreign key, dropIndex() and associate(), or run "slicedb drop --index".'
  );
}

/** Returns an error about a run file of the view with the file's database and index added, and any other unchanged. */
export function nameDamage(error: unknown, view: SliceView): unknown {
  if (!(error instanceof Damage)) return error;
  const tree = treeWithFile(view, error.where);
  const subject = tree === undefined || tree < FIRST_USER_TREE ? undefined : subjectOfTree(view, tree);
  if (tree === undefined || (tree >= FIRST_USER_TREE && !subject)) return error;
  return new DbError(error.code, `${error.where} is damaged: ${error.finding}. ${adviceFor(tree, subject)}`, subject);
}
