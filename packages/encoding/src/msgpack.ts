// The 'msgpack' value binding. Flat records take a fast path, and all other values go through msgpackr.
import { createRequire } from 'node:module';
import type { Packr } from 'msgpackr';
import { hasByteOrderMark, keepingByteOrderMarks } from './byte-order-mark.ts';
import { isOutOfDescriptors, outOfDescriptors } from './descriptors.ts';
import { FlatPacker, SHAPED, SHAPED_HEADER } from './flat-pack.ts';
import { shapeIdAt, unpackFlat } from './flat-unpack.ts';
import type { PackedBytes } from './packed-entry.ts';
import { asPlainData, isPlain } from './plain-data.ts';
import { type DatabaseShapes, SHAPE_ID_BYTES, type Shapes } from './shapes.ts';

const requireHere = createRequire(import.meta.url);
/**
 * The path is resolved at once. If Node has no descriptor when it first looks for a package, it remembers the package's
 * manifest as missing, and from then on loads the wrong file.
 */
const MSGPACKR = requireHere.resolve('msgpackr');
let loaded: Packr | undefined;

function loadMsgpackr(): { Packr: typeof Packr } {
  try {
    return requireHere(MSGPACKR);
  } catch (error) {
    throw isOutOfDescriptors(error) ? outOfDescriptors(`open ${MSGPACKR}`, error) : error;
  }
}

/** Loads msgpackr on first use. Loading it takes a tenth of the CLI's startup time, and flat records do not need it. */
function packr(): Packr {
  if (loaded) return loaded;
  const msgpackr = loadMsgpackr();
  // There are no shared structures, so nested objects carry their own field names and each value decodes on its own.
  loaded = new msgpackr.Packr({ moreTypes: true, copyBuffers: true, useBigIntExtension: true, useToJSON: false });
  return loaded;
}

const flatPacker = new FlatPacker();

/** Encodes a value. A plain object is stored as a shape id and its field values, if `shapes` has a shape for it. */
export function packValue(value: unknown, shapes: DatabaseShapes | undefined): Buffer {
  const flat = shapes?.latest && isPlain(value) ? flatPacker.pack(value, shapes.latest) : undefined;
  if (flat) return Buffer.from(flat);

  const shape = isPlain(value) ? shapes?.for(Object.keys(value)) : undefined;
  const content = shape && isPlain(value) ? shape.fields.map((name) => value[name]) : value;
  const packed = packr().pack(asPlainData(content));
  if (!shape) return Buffer.from(packed);
  const bytes = Buffer.allocUnsafe(SHAPED_HEADER + packed.length);
  bytes[0] = SHAPED;
  bytes.writeUIntBE(shape.id, 1, SHAPE_ID_BYTES);
  bytes.set(packed, SHAPED_HEADER);
  return bytes;
}

const unpackWhole = (bytes: Buffer): unknown => packr().unpack(bytes);

/** Decodes one value, and ignores the padding after it. */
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
  const unpack = padded ? unpackPadded : unpackWhole;
  const content = hasByteOrderMark(bytes) ? keepingByteOrderMarks(() => unpack(bytes)) : unpack(bytes);
  if (!shape) return content;
  const values = content as unknown[];
  let field = 0;
  return shape.build(() => values[field++]);
}
