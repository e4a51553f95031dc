// Infers the type and the number format of each column of delimited text from the shapes of its cells.

import { invalid } from '@slicedb/encoding';
import { inconclusiveSample } from '../problems.ts';
import { quoted, shellQuoted, typesFlag } from '../wording.ts';
import type { Column } from './cells.ts';
import type { DecimalMark } from './numbers.ts';
import { Shape } from './shapes.ts';

/** A cell that a message can quote as an example. */
export interface ExampleCell {
  line: number;
  text: string;
}

/** A summary of the cells seen in one column. */
export interface Tally {
  /** The first cell of each shape, indexed by `Shape`. */
  first: (ExampleCell | undefined)[];
  numbers: number;
  others: number;
  /** The first few distinct cells that would not be numbers even if `--types` declared the column as numbers. */
  words: Set<string>;
}

/** The maximum number of distinct words for which a notice suggests `--null`. */
export const MAX_WORDS = 3;

export const emptyTally = (): Tally => ({ first: [], numbers: 0, others: 0, words: new Set() });

export interface Conventions {
  file: string;
  /** Whether the tallies cover only the file's first rows. */
  isSample: boolean;
  /** The decimal mark given with `--decimal`, if any. */
  decimal: DecimalMark | undefined;
  /** Whether the delimiter is a semicolon, which spreadsheets use in locales with a decimal comma. */
  hasSemicolons: boolean;
}

/**
 * For each decimal mark, the cell shapes that are evidence for that mark. With the point as an example:
 * - `proof` has a fraction that only this mark can explain, as in 1.5.
 * - `hint` uses the other mark as a thousands separator, as in 1,234,567.
 * - `fraction` is ambiguous, as in 1.234. It has a fraction only if this mark is the decimal mark.
 */
const SHAPES = {
  '.': { proof: Shape.point, hint: Shape.commaGroups, fraction: Shape.pointOrThousand },
  ',': { proof: Shape.comma, hint: Shape.pointGroups, fraction: Shape.commaOrThousand },
} as const;
const MARKS = ['.', ','] as const;

const other = (mark: DecimalMark): DecimalMark => (mark === '.' ? ',' : '.');
const evidence = ({ first }: Tally, mark: DecimalMark) => first[SHAPES[mark].proof] ?? first[SHAPES[mark].hint];
const groups = ({ first }: Tally) => first[Shape.commaGroups] ?? first[Shape.pointGroups] ?? first[Shape.spaceGroups];
const place = ({ line, text }: ExampleCell) => `line ${line} has ${quoted(text)}`;

/**
 * Returns the columns with their types and number formats filled in, and notices for the user. Throws instead of
 * guessing if a number can be read in two ways.
 */
export function inferColumns(
  columns: readonly Column[],
  tallies: readonly Tally[],
  conventions: Conventions,
): { columns: Column[]; notices: string[] } {
  const notices: string[] = [];
  const typed = columns.map((column, index) =>
    column.type ? column : inferType(column, tallies[index], conventions.decimal, notices),
  );
  const numeric = tallies.filter((_, index) => typed[index].type === 'number');
  const proven = MARKS.filter((mark) => numeric.some(({ first }) => first[SHAPES[mark].proof]));
  const styled = typed.map((column, index) =>
    column.type === 'number' ? { ...column, ...chooseStyle(column, tallies[index], conventions, proven) } : column,
  );
  if (!conventions.decimal && styled.some(({ mark }) => mark === ',')) notices.unshift('Detected decimal commas.');
  return { columns: styled, notices };
}

function inferType(column: Column, tally: Tally, decimal: DecimalMark | undefined, notices: string[]): Column {
  const { first, numbers, others } = tally;
  if (numbers + others === 0) return column;
  if (numbers === 0 && !first[Shape.text]) return { ...column, type: 'boolean' };
  const obstacle = first[Shape.text] ?? first[Shape.boolean] ?? numberObstacle(tally, decimal);
  const name = quoted(column.name);
  if (!obstacle) return { ...column, type: 'number' };
  if (numbers >= others)
    notices.push(`Column ${name} is text, since ${place(obstacle)}.${numberAdvice(column, tally, decimal)}`);
  return { ...column, type: 'text' };
}

/** Returns a sentence that names the flags that would make this a number column, or '' if none would. */
function numberAdvice({ name }: Column, tally: Tally, decimal: DecimalMark | undefined): string {
  const { words } = tally;
  const declare = typesFlag(name, 'number');
  const hasWrongMark = decimal ? evidence(tally, other(decimal)) : MARKS.every((mark) => evidence(tally, mark));
  if (hasWrongMark) return '';
  if (words.size === 0) return ` ${declare} makes it a number column.`;
  if (words.size > MAX_WORDS) return ` ${declare} --rejects rejects.csv leaves out the rows that have no number there.`;
  const nulls = [...words].map((word) => `--null ${shellQuoted(word)}`).join(' ');
  return ` ${nulls} reads ${words.size > 1 ? 'those' : 'that'} as "no value".`;
}

/**
 * For a column whose cells all look like numbers, returns a cell that forces it to be text. That is a cell with a
 * conflicting decimal mark, or with digit groups that may be a list or a code.
 */
function numberObstacle(tally: Tally, decimal: DecimalMark | undefined): ExampleCell | undefined {
  if (decimal) return evidence(tally, other(decimal));
  const [point, comma] = MARKS.map((mark) => evidence(tally, mark));
  if (point && comma) return point.line > comma.line ? point : comma;
  return tally.first[Shape.point] || tally.first[Shape.comma] ? undefined : groups(tally);
}

/** Chooses a number column's decimal mark, and whether it allows thousands separators. */
function chooseStyle(
  column: Column,
  tally: Tally,
  { file, isSample, decimal, hasSemicolons }: Conventions,
  proven: readonly DecimalMark[],
): Pick<Column, 'mark' | 'grouped'> {
  if (decimal) return { mark: decimal, grouped: true };
  const unclear = (example: ExampleCell) =>
    isSample
      ? inconclusiveSample(file)
      : invalid(
          `${file}, line ${example.line}: column ${quoted(column.name)} has ${quoted(example.text)}, which can be read ` +
            `in two ways. Give the decimal mark with --decimal . or --decimal , or keep it as it is with ${typesFlag(column.name, 'text')}.`,
        );
  const [point, comma] = MARKS.map((mark) => evidence(tally, mark));
  if (point && comma) return { mark: point.line < comma.line ? '.' : ',', grouped: false };
  // Unless the delimiter is a semicolon, 1,2 may be a list of two numbers.
  if (comma && !hasSemicolons && column.origin === 'inferred') throw unclear(comma);
  if (point || comma) return { mark: point ? '.' : ',', grouped: true };

  // This column does not show its decimal mark. Use the mark that the other columns prove. If they prove none, assume a
  // point, except in a file with semicolons.
  const usual = proven.length === 1 ? proven[0] : proven.length === 0 && !hasSemicolons ? '.' : undefined;
  for (const mark of MARKS) {
    const example = tally.first[SHAPES[mark].fraction];
    if (example && mark !== usual) throw unclear(example);
  }
  return { mark: usual, grouped: groups(tally) !== undefined };
}
