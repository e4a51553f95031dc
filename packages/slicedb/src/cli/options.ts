// The options that several commands share.
import { InvalidArgumentError, Option } from 'commander';

export const wholeNumberFrom =
  (least: number) =>
  (text: string): number => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least}.`);
  };

function byteSize(text: string): number {
  const [, digits, unit = ''] = /^(\d{1,15})(?:([KMGT])(?:i?B)?)?$/i.exec(text) ?? [];
  if (digits === undefined) throw new InvalidArgumentError('It must be a size, such as 500M or 20G.');
  return Number(digits) * 1024 ** ['', 'K', 'M', 'G', 'T'].indexOf(unit.toUpperCase());
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** Joins the values of a repeated flag with commas, so that `--key a --key b` means `--key a,b`. */
export const joined = (text: string, earlier?: string): string => (earlier === undefined ? text : `${earlier},${text}`);

export const slicesOption = (): Option =>
  new Option('--slices <N>', 'slices of a new store (default: one per core or server)').argParser(wholeNumberFrom(1));

export const keyTypeOption = (): Option =>
  new Option('--key-type <TYPE>', 'read keys as this type, not as the stored ones').choices([
    'text',
    'number',
    'boolean',
    'bigint',
    'date',
    'json',
  ]);

export const boundOptions = (): Option[] => [
  new Option('--gte <KEY>', 'start at this key'),
  new Option('--gt <KEY>', 'start after this key'),
  new Option('--lte <KEY>', 'stop at this key'),
  new Option('--lt <KEY>', 'stop before this key'),
  new Option('--prefix <KEY>', 'only keys with these leading characters or parts'),
];

export const listOptions = (): Option[] => [
  new Option('--follow', "add each record's parents under its foreign keys"),
  new Option('--limit <N>', 'stop after N records').argParser(wholeNumberFrom(0)),
  new Option('--count', 'print only how many there are'),
  new Option('--format <FORMAT>', 'default: table on a terminal, otherwise jsonl').choices(['table', 'jsonl', 'csv']),
  new Option('--raw', 'in CSV, leave text that a spreadsheet would run as it is'),
  keyTypeOption(),
];

export const loadOptions = (): Option[] => [
  ...inGroup('Keys and indexes:', [
    new Option('--key <COL[,COL]>', 'the key column or columns (default: as before)').argParser(joined),
    new Option('--numbered', 'key the rows by record number instead'),
    new Option('--index <COL>', 'index a column; may be repeated').argParser(repeated),
    new Option('--unique <COL>', 'index a column and refuse repeats').argParser(repeated),
    new Option(
      '--foreign <COL=PARENT[:RULE]>',
      "hold a column to PARENT's keys; on a delete there: abort (default), cascade or nullify",
    ).argParser(repeated),
    slicesOption(),
  ]),
  ...inGroup('The file (detected unless given):', [
    new Option('--columns <A,B,...>', 'the column names of a file with no header'),
    new Option('--types <COL:TYPE,...>', 'text, number, boolean, bigint, date or json').argParser(joined),
    new Option('--delimiter <C>', 'one or more characters, or "tab"'),
    new Option('--encoding <NAME>', 'such as utf-8, utf-16le or windows-1252'),
    new Option('--decimal <MARK>', 'the decimal mark: "." or ","'),
    new Option('--skip-rows <N>', 'leave out N lines at the top').argParser(wholeNumberFrom(0)),
    new Option('--skip-last <N>', 'leave out N lines at the end').argParser(wholeNumberFrom(0)),
    new Option('--quote <C>', 'the quote character, or "none"'),
    new Option('--null <TEXT>', 'a cell that means "no value"; may be repeated').argParser(repeated),
    new Option('--keep-spaces', 'keep the spaces around unquoted cells'),
    new Option('--escape <STYLE>', '"backslash" for the text exports of PostgreSQL and MySQL'),
    new Option('--records <PATH>', 'the array of records inside a JSON document'),
    new Option('--sheet <NAME>', 'the sheet of a workbook'),
    new Option('--format <FORMAT>', 'csv (any delimiter), jsonl, json, parquet or xlsx'),
    new Option('--unpack-limit <SIZE>', 'the most that an archive may unpack to, such as 20G').argParser(byteSize),
  ]),
  ...inGroup('Bad rows:', [
    new Option('--rejects <FILE>', 'load the good rows, and write the others here'),
    new Option('--on-duplicate <ACTION>', 'for a repeated key; the last wins by default').choices(['replace', 'error']),
  ]),
];

const inGroup = (heading: string, options: Option[]): Option[] => options.map((option) => option.helpGroup(heading));
