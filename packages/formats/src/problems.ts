import { isUtf8 } from 'node:buffer';
import { RowError, type RowProblem } from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import { quoted } from './wording.ts';

const SURPRISE = 'surprise';

export const badRow = (line: number, message: string): RowProblem => ({ line, code: 'EINVAL', message });

/** A row that the file's first rows did not foretell. It stops the load, which starts again after a look at all rows. */
export const surprise = (line: number): RowProblem => ({
  ...badRow(line, 'this row is unlike the first ones.'),
  fatal: true,
  detail: SURPRISE,
});

/** Has the same effect, when the first rows leave a question open that later ones may answer. */
export const openQuestion = (file: string): RowError => new RowError(file, surprise(0));

export const isSurprise = (error: unknown): boolean => error instanceof RowError && error.problem.detail === SURPRISE;

/** Turns the store's refusal of a row into that row's problem. */
export function refusal(line: number, error: unknown): RowProblem {
  if (!(error instanceof DbError)) throw error;
  return { line, code: error.code, message: error.message, database: error.database, index: error.index };
}

export const emptyKey = (column: string): string => `the key column ${quoted(column)} is empty. Every row needs a key.`;

/** Shows the text around the first bytes that are not UTF-8. */
export function notUtf8(bytes: Buffer): string {
  const text = bytes.toString();
  const at = isUtf8(bytes) ? 0 : text.indexOf('\ufffd');
  const excerpt = quoted(text.slice(Math.max(0, at - 20), at + 20));
  return `${excerpt} is not UTF-8. Correct it, or name the file's encoding with --encoding, such as windows-1252.`;
}
