// User code for the suites. It is also given as `{ module }`, so that worker threads import it.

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
