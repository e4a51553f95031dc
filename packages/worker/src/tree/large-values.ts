// Lets a table hold values of any size, in pieces. lmdb hands out a value of 16 MiB or more as a window on its memory
// map, through bookkeeping that is not safe across threads, and LMDB needs one unbroken run of free pages for each value.
import { createHash } from 'node:crypto';
import { type ByteString, toBytes } from '@slicedb/encoding';
import type { TableReader, TableWriter } from '../disk/disk.ts';

/** With its page header, a piece fills 1 MiB. A value of exactly this length goes on in the next piece. */
export const PIECE_LENGTH = 2 ** 20 - 24;
const PIECES_TREE = '\0\0\0\x03';

const pieceKey = (key: ByteString, piece: number): ByteString =>
  PIECES_TREE +
  createHash('sha256').update(key, 'latin1').digest().toString('latin1', 0, 20) +
  String.fromCharCode(piece >>> 8, piece & 0xff);

/** Gives the whole value that begins with `first`. If a piece is missing, its checksum will say so. */
export function wholeValue(table: TableReader, key: ByteString, first: Uint8Array): Uint8Array {
  if (first.length !== PIECE_LENGTH) return first;
  const pieces: Uint8Array[] = [];
  for (let piece: Uint8Array | undefined = first; piece; ) {
    pieces.push(new Uint8Array(piece.subarray(0, piece.length)));
    piece = piece.length === PIECE_LENGTH ? table.get(pieceKey(key, pieces.length)) : undefined;
  }
  return Buffer.concat(pieces);
}

export function putInPieces(table: TableWriter, key: ByteString, value: Buffer): void {
  for (let piece = 0; piece * PIECE_LENGTH <= value.length; piece++) {
    const tableKey = piece === 0 ? key : pieceKey(key, piece);
    const record = Buffer.concat([toBytes(tableKey), value.subarray(piece * PIECE_LENGTH, (piece + 1) * PIECE_LENGTH)]);
    table.put(record, tableKey.length, record.length, false);
  }
}

export function removePieces(table: TableWriter, key: ByteString): void {
  for (let piece = 1, tableKey = key; ; tableKey = pieceKey(key, piece++)) {
    const goesOn = table.get(tableKey)?.length === PIECE_LENGTH;
    table.remove(tableKey);
    if (!goesOn) return;
  }
}
