// Builds the problems that readers report for single rows.

import { isUtf8 } from 'node:buffer';
import { RowError, type RowProblem } from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import { quoted } from './wording.ts';

const SAMPLE_MISMATCH = 'sample mismatch';

export const badRow = (line: number, message: string): RowProblem => ({ line, code: 'EINVAL', message });

/**
 * Returns the problem for a row that contradicts what was inferred from the sample of the file's first rows. The
 * problem aborts the load, and `loadFile` then retries with a full scan.
 */
export const sampleMismatch = (line: number): RowProblem => ({
  ...badRow(line, 'this row is unlike the first ones.'),
  fatal: true,
  detail: SAMPLE_MISMATCH,
});

/** Returns an error that makes `loadFile` retry with a full scan, because the sample is not enough to decide. */
export const inconclusiveSample = (file: string): RowError => new RowError(file, sampleMismatch(0));

export const isSampleMismatch = (error: unknown): boolean =>
  error instanceof RowError && error.problem.detail === SAMPLE_MISMATCH;

/** Converts the DbError that a row caused into a problem for that row. Any other error is rethrown. */
export function problemFromError(line: number, error: unknown): RowProblem {
  if (!(error instanceof DbError)) throw error;
  return { line, code: error.code, message: error.message, database: error.database, index: error.index };
}

export const emptyKey = (column: string): string => `the key column ${quoted(column)} is empty. Every row needs a key.`;

/** Returns an error message that quotes the text around the first bytes that are not valid UTF-8. */
export function notUtf8(bytes: Buffer): string {
  const text = bytes.toString();
  const at = isUtf8(bytes) ? 0 : text.indexOf('\ufffd');
  const excerpt = quoted(text.slice(Math.max(0, at - 20), at + 20));
  return `${excerpt} is not UTF-8. Correct it, or name the file's encoding with --encoding, such as windows-1252.`;
}
