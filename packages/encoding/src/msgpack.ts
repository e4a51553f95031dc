import { createRequire } from 'node:module';
import { types } from 'node:util';
import type { Packr } from 'msgpackr';
import { invalid } from './errors.ts';
import { FlatPacker, SHAPED, SHAPED_HEADER } from './flat-pack.ts';
import { shapeIdAt, unpackFlat } from './flat-unpack.ts';
import { MAX_NESTING, MAX_VALUE_BYTES } from './limits.ts';
import type { PackedBytes } from './packed-entry.ts';
import { SHAPE_ID_BYTES, type Shapes } from './shapes.ts';
import { show } from './show.ts';

let loaded: Packr | undefined;

/** Loading it takes a tenth of a command's start, and flat records do without. */
function packr(): Packr {
  if (loaded) return loaded;
  const msgpackr: { Packr: typeof Packr } = createRequire(import.meta.url)('msgpackr');
  // With no shared structures, nested objects carry their own field names, and no state passes from value to value.
  loaded = new msgpackr.Packr({ moreTypes: true, copyBuffers: true, useBigIntExtension: true, useToJSON: false });
  return loaded;
}

const flatPacker = new FlatPacker();

export const valueTooLarge = (): Error => invalid('a value holds at most 256 MiB, and this one is larger');

/** What the value being checked may still hold. It also ends the walk over a value that repeats one part many times. */
let room = 0;

function checkAll(values: Iterable<unknown>, depth: number): void {
  if (depth >= MAX_NESTING) throw invalid(`a value nests at most ${MAX_NESTING} levels, and must not contain itself`);
  for (const value of values) check(value, depth + 1);
}

/** Refuses what would not come back as it went in. */
function check(value: unknown, depth: number): void {
  room -= typeof value === 'string' ? value.length + 1 : ArrayBuffer.isView(value) ? value.byteLength + 1 : 1;
  if (room < 0) throw valueTooLarge();
  if (typeof value === 'string') {
    if (!value.isWellFormed()) throw invalid(`the string ${show(value)} has half of a surrogate pair`);
  } else if (typeof value === 'function' || typeof value === 'symbol') {
    throw invalid(`${show(value)} cannot be stored`);
  } else if (typeof value === 'object' && value !== null) {
    checkObject(value, depth);
  }
}

function checkObject(value: object, depth: number): void {
  if (Array.isArray(value) || types.isSet(value) || types.isMap(value)) {
    checkAll(value, depth);
  } else if (!ArrayBuffer.isView(value) && !types.isDate(value) && !types.isRegExp(value)) {
    if (
      !isPlain(value) &&
      (Symbol.toStringTag in value || types.isNativeError(value) || types.isBoxedPrimitive(value))
    ) {
      throw invalid(`${show(value)} cannot be stored; turn it into plain data first`);
    }
    if (Object.hasOwn(value, '__proto__')) throw invalid(`a nested field cannot be named '__proto__'; use a Map`);
    checkAll(Object.keys(value), depth);
    checkAll(Object.values(value), depth);
  }
}

export function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function packValue(value: unknown, shapes: Shapes | undefined): Buffer {
  const flat = shapes?.latest && isPlain(value) ? flatPacker.pack(value, shapes.latest) : undefined;
  if (flat) return Buffer.from(flat);

  room = MAX_VALUE_BYTES;
  const shape = isPlain(value) ? shapes?.for(Object.keys(value)) : undefined;
  const content = shape && isPlain(value) ? Object.values(value) : value;
  check(content, 0);
  const packed = packr().pack(content);
  if (!shape) return Buffer.from(packed);
  const bytes = Buffer.allocUnsafe(SHAPED_HEADER + packed.length);
  bytes[0] = SHAPED;
  bytes.writeUIntBE(shape.id, 1, SHAPE_ID_BYTES);
  bytes.set(packed, SHAPED_HEADER);
  return bytes;
}

/** Reads one value and ignores the padding after it. */
function unpackPadded(bytes: Buffer): unknown {
  let first: unknown;
  packr().unpackMultiple(bytes, (value) => {
    first = value;
    return false;
  });
  return first;
}

export function unpackValue(packed: PackedBytes, start: number, end: number, shapes: Shapes, padded: boolean): unknown {
  const shape = packed.bytes[start] === SHAPED ? shapes.byId(shapeIdAt(packed.bytes, start)) : undefined;
  const flat = shape && unpackFlat(packed, start, shape);
  if (flat) return flat;
  const bytes = packed.bytes.subarray(shape ? start + SHAPED_HEADER : start, end);
  const content = padded ? unpackPadded(bytes) : packr().unpack(bytes);
  let field = 0;
  return shape ? shape.build(() => content[field++]) : content;
}
