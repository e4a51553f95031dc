import type { Binding } from 'slicedb';

export interface Vendor {
  city: string;
}

export interface Item {
  name: string;
  vendor: string | null;
  price: number;
  tags: string[];
  sold?: Date;
}

export interface Point {
  x: number;
  y: number;
}

export const points: Binding<Point> = {
  name: 'point',
  encode: ({ x, y }) => Uint8Array.of(x, y),
  decode: ([x = 0, y = 0]) => ({ x, y }),
};

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(x).is<T>(true)` compiles only if `x` has exactly the type `T`. */
export declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected>): void };
