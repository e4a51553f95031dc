import { readBoolean } from './cells.ts';
import { readNumber } from './numbers.ts';

/**
 * The classes that a cell falls into before its column's type and decimal mark are known. Every shape after `boolean`
 * is a number.
 */
export const Shape = {
  text: 0,
  boolean: 1,
  /** A whole number, such as 12. */
  whole: 2,
  /** A number that needs a decimal point, such as 1.5 or 1,234.5. */
  point: 3,
  /** A number that needs a decimal comma, such as 1,5 or 1.234,5. */
  comma: 4,
  /** A number such as 1.234, whose point may be a decimal mark or a thousands separator. */
  pointOrThousand: 5,
  /** A number such as 1,234, whose comma may be a decimal mark or a thousands separator. */
  commaOrThousand: 6,
  /** A number such as 1,234,567, which could also be a list. */
  commaGroups: 7,
  /** A number such as 1.234.567, which could also be a code. */
  pointGroups: 8,
  /** A number such as 1 234, which could also be a phone number. */
  spaceGroups: 9,
} as const;
export type Shape = (typeof Shape)[keyof typeof Shape];

/** Replaces each run of digits with a 9, so that cells such as "A-12" and "A-345" compare equal. */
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
