/** Matches text that a spreadsheet would evaluate as a formula, even after leading whitespace. */
const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;

/** Prevents CSV injection by putting an apostrophe before text that a spreadsheet would evaluate. */
export const neutralised = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

/** Formats one line of CSV. Cells with semicolons or tabs are quoted too, since some spreadsheets split at them. */
export const csvLine = (cells: readonly string[]): string =>
  `${cells.map((cell) => (/[",;\t\r\n]|^ | $/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\n`;
