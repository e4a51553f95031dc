import { readBoolean } from './cells.ts';
import { readNumber } from './numbers.ts';

/** What a cell looks like before its column's type and decimal mark are known. All after `boolean` are numbers. */
export const Shape = {
  text: 0,
  boolean: 1,
  /** 12 */
  whole: 2,
  /** 1.5 or 1,234.5 */
  point: 3,
  /** 1,5 or 1.234,5 */
  comma: 4,
  /** 1.234, a fraction or a thousand. */
  pointOrThousand: 5,
  /** 1,234 */
  commaOrThousand: 6,
  /** 1,234,567, which may as well be a list. */
  commaGroups: 7,
  /** 1.234.567, which may as well be a code. */
  pointGroups: 8,
  /** 1 234, which may as well be a phone number. */
  spaceGroups: 9,
} as const;
export type Shape = (typeof Shape)[keyof typeof Shape];

/** A cell with each run of digits as a 9. */
export const patternOf = (cell: string): string => cell.replace(/\d+/g, '9');

export function shapeOf(text: string, lenient: boolean): Shape {
  const withPoint = readNumber(text, { mark: '.', grouped: true, lenient });
  const withComma = readNumber(text, { mark: ',', grouped: true, lenient });
  if (withPoint && withComma) {
    if (withPoint.hasFraction) return Shape.pointOrThousand;
    if (withComma.hasFraction) return Shape.commaOrThousand;
    return withPoint.hasGroups ? Shape.spaceGroups : Shape.whole;
  }
  if (withPoint) return withPoint.hasFraction ? Shape.point : Shape.commaGroups;
  if (withComma) return withComma.hasFraction ? Shape.comma : Shape.pointGroups;
  return readBoolean(text, false) === undefined ? Shape.text : Shape.boolean;
}
