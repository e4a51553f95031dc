import { invalid } from '@slicedb/encoding';
import { matchName, respell } from '../columns/names.ts';
import { requireColumns } from '../columns/schema.ts';
import type { TextFile } from '../input/file-window.ts';
import type { Job, Proposal } from '../input/job.ts';
import type { Source } from '../input/source.ts';
import { Zip } from '../input/zip.ts';
import { proposeJson } from '../json/propose-json.ts';
import type { JsonLayout } from '../json/read-json-lines.ts';
import { listed, quoted, shellWord, suggestion } from '../wording.ts';
import { SheetLines, WiderSheet } from './sheet-lines.ts';
import { sheetRows } from './sheet-rows.ts';
import { type Sheet, Workbook } from './workbook.ts';

interface Conversion {
  lines: TextFile;
  sheet: SheetLines;
  notices: string[];
}

/** Caches each workbook's conversion. A load may plan a file several times, and parsing the XML is its slowest step. */
const conversions = new WeakMap<TextFile, Conversion>();

/**
 * Proposes how to load a sheet. Its cells carry their own types, as JSON values do, so the sheet is converted to a
 * temporary file of JSON Lines and loaded from there.
 */
export async function proposeWorkbook(source: Source, job: Job, isFullScan: boolean): Promise<Proposal<JsonLayout>> {
  const { file } = source;
  const conversion = conversions.get(file) ?? (await convert(source, job));
  conversions.set(file, conversion);
  const { lines, sheet } = conversion;
  const { names, hasDates, hasOthers, header } = sheet;
  const advice =
    header.line > 0
      ? ` If row ${header.line} is not the header, give --skip-rows, or for a sheet without one --columns.`
      : '';
  requireColumns(file.name, respell(names, job.expected.known), job.expected, advice);
  const dates = names.filter((_, index) => hasDates[index] && !hasOthers[index]);
  const proposal = await proposeJson(lines, { start: 0, end: lines.end, firstLine: 1 }, job, isFullScan, dates);
  const mixed = names.filter(
    (_, index) => hasDates[index] && hasOthers[index] && !job.expected.types.has(names[index]),
  );
  const notices = [
    ...proposal.notices,
    ...mixed.map((name) => `Column ${quoted(name)} has dates among other values, so they are read as ISO 8601 text.`),
    ...conversion.notices,
  ];
  return { ...proposal, notices, unit: 'row' };
}

function convert({ file, limit }: Source, job: Job): Promise<Conversion> {
  return Zip.with(file, async (zip) => {
    const book = await Workbook.open(zip, file.name, limit, job);
    const chosen = await chooseSheet(book, job);
    const notices = new Map<string, string>();
    const sheet = new SheetLines(file.name, job);
    const write = () => job.scratch.write(file.name, sheet.write(sheetRows(book, chosen, notices)));
    const lines = await write().catch((error) => (error instanceof WiderSheet ? write() : Promise.reject(error)));
    const label = sheet.last?.cells.find((cell) => cell !== undefined);
    if (typeof label === 'string' && /^\s*(grand total|totals?|sum)[\s:]*$/i.test(label)) {
      notices.set('totals', `The last row, ${sheet.last?.line}, looks like totals. --skip-last 1 leaves it out.`);
    }
    return { lines, sheet, notices: [...notices.values()] };
  });
}

async function hasCells(book: Workbook, sheet: Sheet): Promise<boolean> {
  for await (const _ of sheetRows(book, sheet)) return true;
  return false;
}

async function chooseSheet(book: Workbook, { settings, notify }: Job): Promise<Sheet> {
  const names = book.sheets.map(({ name }) => name);
  if (settings.sheet !== undefined) {
    const named = book.sheets.find(({ name }) => name === matchName(settings.sheet ?? '', names));
    if (!named)
      throw invalid(`${book.name} has no sheet ${quoted(settings.sheet)}. ${suggestion(settings.sheet, names)}`);
    if (await hasCells(book, named)) return named;
    throw invalid(`The sheet ${quoted(named.name)} of ${book.name} is empty.`);
  }
  const filled: Sheet[] = [];
  for (const sheet of book.sheets) if (await hasCells(book, sheet)) filled.push(sheet);
  if (filled.length === 0) throw invalid(`${book.name} is empty.`);
  const visible = filled.filter(({ isHidden }) => !isHidden);
  const choices = visible.length > 0 ? visible : filled;
  if (choices.length > 1) {
    const flags = listed(choices.map(({ name }) => `--sheet ${shellWord(name)}`));
    throw invalid(`${book.name} has several sheets. Choose one: ${flags}.`);
  }
  notify(`Detected a workbook, and took its sheet ${quoted(choices[0].name)}.`);
  return choices[0];
}
