import { invalid } from '@slicedb/encoding';
import { openQuestion } from '../problems.ts';
import { quoted, shellQuoted, typesFlag } from '../wording.ts';
import type { Column } from './cells.ts';
import type { DecimalMark } from './numbers.ts';
import { Shape } from './shapes.ts';

export interface Sighting {
  line: number;
  text: string;
}

/** What was seen in one column. */
export interface Tally {
  /** By shape: the first such cell. */
  first: (Sighting | undefined)[];
  numbers: number;
  others: number;
  /** The first few texts that not even `--types` makes numbers of. */
  words: Set<string>;
}

export const MOST_WORDS = 3;

export const emptyTally = (): Tally => ({ first: [], numbers: 0, others: 0, words: new Set() });

export interface Conventions {
  file: string;
  /** Whether only the first rows were seen. */
  isSample: boolean;
  /** As the user gave it. */
  decimal: DecimalMark | undefined;
  /** Semicolons are what spreadsheets write where the comma is the decimal mark. */
  hasSemicolons: boolean;
}

/** By decimal mark: the shape that proves it, the one that hints at it, and the one that it makes a fraction of. */
const SHAPES = {
  '.': { proof: Shape.point, hint: Shape.commaGroups, fraction: Shape.pointOrThousand },
  ',': { proof: Shape.comma, hint: Shape.pointGroups, fraction: Shape.commaOrThousand },
} as const;
const MARKS = ['.', ','] as const;

const other = (mark: DecimalMark): DecimalMark => (mark === '.' ? ',' : '.');
const evidence = ({ first }: Tally, mark: DecimalMark) => first[SHAPES[mark].proof] ?? first[SHAPES[mark].hint];
const groups = ({ first }: Tally) => first[Shape.commaGroups] ?? first[Shape.pointGroups] ?? first[Shape.spaceGroups];
const place = ({ line, text }: Sighting) => `line ${line} has ${quoted(text)}`;

/** Completes the columns from what was seen in them. It refuses to guess at a number that can be read in two ways. */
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
    notices.push(`Column ${name} is text, since ${place(obstacle)}.${wayToNumbers(column, tally, decimal)}`);
  return { ...column, type: 'text' };
}

function wayToNumbers({ name }: Column, tally: Tally, decimal: DecimalMark | undefined): string {
  const { words } = tally;
  const declare = typesFlag(name, 'number');
  const hasWrongMark = decimal ? evidence(tally, other(decimal)) : MARKS.every((mark) => evidence(tally, mark));
  if (hasWrongMark) return '';
  if (words.size === 0) return ` ${declare} makes it a number column.`;
  if (words.size > MOST_WORDS)
    return ` ${declare} --rejects rejects.csv leaves out the rows that have no number there.`;
  const nulls = [...words].map((word) => `--null ${shellQuoted(word)}`).join(' ');
  return ` ${nulls} reads ${words.size > 1 ? 'those' : 'that'} as "no value".`;
}

/** A cell that keeps a column of nothing but digits and marks from being numbers. */
function numberObstacle(tally: Tally, decimal: DecimalMark | undefined): Sighting | undefined {
  if (decimal) return evidence(tally, other(decimal));
  const [point, comma] = MARKS.map((mark) => evidence(tally, mark));
  if (point && comma) return point.line > comma.line ? point : comma;
  return tally.first[Shape.point] || tally.first[Shape.comma] ? undefined : groups(tally);
}

function chooseStyle(
  column: Column,
  tally: Tally,
  { file, isSample, decimal, hasSemicolons }: Conventions,
  proven: readonly DecimalMark[],
): Pick<Column, 'mark' | 'grouped'> {
  if (decimal) return { mark: decimal, grouped: true };
  const unclear = (sighting: Sighting) =>
    isSample
      ? openQuestion(file)
      : invalid(
          `${file}, line ${sighting.line}: column ${quoted(column.name)} has ${quoted(sighting.text)}, which can be read ` +
            `in two ways. Give the decimal mark with --decimal . or --decimal , or keep it as it is with ${typesFlag(column.name, 'text')}.`,
        );
  const [point, comma] = MARKS.map((mark) => evidence(tally, mark));
  if (point && comma) return { mark: point.line < comma.line ? '.' : ',', grouped: false };
  // Without semicolons, 1,2 may be a list of two.
  if (comma && !hasSemicolons && column.origin === 'inferred') throw unclear(comma);
  if (point || comma) return { mark: point ? '.' : ',', grouped: true };

  // The column itself does not tell. A mark is a decimal mark if the rest of the file, or custom, has it so.
  const usual = proven.length === 1 ? proven[0] : proven.length === 0 && !hasSemicolons ? '.' : undefined;
  for (const mark of MARKS) {
    const sighting = tally.first[SHAPES[mark].fraction];
    if (sighting && mark !== usual) throw unclear(sighting);
  }
  return { mark: usual, grouped: groups(tally) !== undefined };
}
