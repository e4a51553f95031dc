/** What a spreadsheet would run as a formula, also behind blanks. */
const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;

/** Puts an apostrophe before text that a spreadsheet would otherwise run. */
export const neutralised = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

/** Semicolons and tabs are quoted too, since some spreadsheets divide at them. */
export const csvLine = (cells: readonly string[]): string =>
  `${cells.map((cell) => (/[",;\t\r\n]|^ | $/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\n`;
