// Callbacks and a custom binding for the suites. Tests also pass this file as `{ module }`, for threads to import.

export default (value) => value.colour;

export const firstLetter = (key) => key[0];

export const callback = (name) => ({ module: new URL(import.meta.url), export: name });

export class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

export const pointBinding = {
  name: 'point',
  encode: ({ x, y }) => Uint8Array.of(x ?? 255, y),
  decode: ([x, y]) => new Point(x === 255 ? null : x, y),
};
