// Lets a table hold keys of any length, in order. A long key is cut into a chain of nodes, as in a trie: the table has
// a link under the key's first bytes, and the rest of the key follows a prefix made from the hash of that link.
import { createHash } from 'node:crypto';
import { type ByteString, NO_BYTES, toBytes } from '@slicedb/encoding';
import { MAX_TABLE_KEY, type TableCursor, type TableReader, type TableWriter } from '../disk/disk.ts';
import { PIECE_LENGTH, putInPieces, removePieces, wholeValue } from './large-values.ts';

/** A link is one byte longer than any other key. So it sorts just where the keys below it belong. */
const LINK_LENGTH = MAX_TABLE_KEY;
const INLINE_LENGTH = LINK_LENGTH - 1;
const NODES_TREE = '\0\0\0\x01';

const nodeBelow = (link: ByteString): ByteString =>
  NODES_TREE + createHash('sha256').update(link, 'latin1').digest().toString('latin1', 0, 20);

interface Level {
  link: ByteString;
  /** What the table keys at this level begin with. */
  node: ByteString;
  /** The part of the long key that the links down to here stand for. */
  stem: ByteString;
}

function pathTo(key: ByteString): { levels: Level[]; leaf: ByteString } {
  const levels: Level[] = [];
  let node = '';
  let at = 0;
  while (node.length + key.length - at > INLINE_LENGTH) {
    const end = at + INLINE_LENGTH - node.length;
    const link = `${node}${key.slice(at, end)}\0`;
    node = nodeBelow(link);
    levels.push({ link, node, stem: key.slice(0, end) });
    at = end;
  }
  return { levels, leaf: node + key.slice(at) };
}

export function getValue(table: TableReader, key: ByteString): Uint8Array | undefined {
  const leaf = key.length > INLINE_LENGTH ? pathTo(key).leaf : key;
  const stored = table.get(leaf);
  return stored && wholeValue(table, leaf, stored);
}

/** Takes the same arguments as `TableWriter.put`. An old value that is in pieces must have been removed. */
export function putValue(table: TableWriter, bytes: Buffer, keyEnd: number, end: number, append: boolean): void {
  if (keyEnd <= INLINE_LENGTH && end - keyEnd < PIECE_LENGTH) {
    table.put(bytes, keyEnd, end, append);
    return;
  }
  const { levels, leaf } = pathTo(bytes.toString('latin1', 0, keyEnd));
  for (const { link } of levels) if (!table.get(link)) table.put(toBytes(link), LINK_LENGTH, LINK_LENGTH, false);
  putInPieces(table, leaf, bytes.subarray(keyEnd, end));
}

export function removeValue(table: TableWriter, key: ByteString): void {
  const { levels, leaf } = pathTo(key);
  removePieces(table, leaf);
  for (const { link, node } of levels.reverse()) {
    const cursor = table.cursor(node, false);
    const inUse = cursor.next() && cursor.key.startsWith(node);
    cursor.close();
    if (inUse) return;
    table.remove(link);
  }
}

/** Walks the keys that begin with `prefix`, long ones included, from `from` on. */
export class KeyCursor implements TableCursor {
  key: ByteString = '';
  value: Uint8Array = NO_BYTES;
  readonly #table: TableReader;
  readonly #prefix: ByteString;
  readonly #reverse: boolean;
  readonly #levels: Level[];
  #cursor: TableCursor;
  /** The link that the walk has come back up to. */
  #passed: ByteString | undefined;

  constructor(table: TableReader, prefix: ByteString, from: ByteString, reverse: boolean) {
    const { levels, leaf } = pathTo(from);
    this.#table = table;
    this.#prefix = prefix;
    this.#reverse = reverse;
    this.#levels = levels;
    this.#cursor = table.cursor(leaf, reverse);
  }

  next(): boolean {
    for (;;) {
      const cursor = this.#cursor;
      const level = this.#levels.length > 0 ? this.#levels[this.#levels.length - 1] : undefined;
      if (!cursor.next() || !cursor.key.startsWith(level ? level.node : this.#prefix)) {
        if (!level) return false;
        this.#levels.pop();
        this.#passed = level.link;
        this.#moveTo(level.link);
        continue;
      }
      const key = level ? level.stem + cursor.key.slice(level.node.length) : cursor.key;
      if (cursor.key.length < LINK_LENGTH) {
        this.key = key;
        this.value = wholeValue(this.#table, cursor.key, cursor.value);
        return true;
      }
      if (cursor.key !== this.#passed) this.#descend(cursor.key, level);
    }
  }

  #descend(link: ByteString, above: Level | undefined): void {
    const node = nodeBelow(link);
    this.#levels.push({ link, node, stem: (above?.stem ?? '') + link.slice(above?.node.length ?? 0, -1) });
    this.#moveTo(this.#reverse ? node.padEnd(LINK_LENGTH, '\xff') : node);
  }

  #moveTo(key: ByteString): void {
    this.#cursor.close();
    this.#cursor = this.#table.cursor(key, this.#reverse);
  }

  close(): void {
    this.#cursor.close();
  }
}
