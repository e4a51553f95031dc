// A loser tree, which finds the next entry among many sorted sources with one comparison for each level.
//
// It uses offset-value coding, so few comparisons read keys. Each node holds its loser and a 64-bit code that describes
// the loser's key relative to the key that beat it:
// - the high 24 bits are `ALL_SHARED` minus the length of the prefix that the two keys share;
// - the low 40 bits are the loser's next five bytes, inverted in a reverse scan.
// Every loser on the path from the last winner to the root lost to that winner, so their codes compare as their keys
// do, and the lower code wins. Comparing codes needs no branch, which the CPU would mispredict half the time.
//
// Codes treat each key as if it were padded with zeros without end.
import { Bytes, compare, sharedLength } from '../bytes';
import { Source } from '../entry';

const VALUE_BITS: u64 = 40;
const VALUE_MASK: u64 = (u64(1) << VALUE_BITS) - 1;
/** The shared prefix length of two keys that are equal when padded with zeros. It exceeds the length of any key. */
const ALL_SHARED: u32 = 0xfffffe;
/** The code of an exhausted source, which loses to every other. */
const ENDED: u64 = u64.MAX_VALUE;
const NODE: u32 = 16;

@unmanaged
class Node {
  code: u64;
  loser: Source;
}

/** Returns the shared prefix length of two keys when padded with zeros. `shared` is that length without the padding. */
// @inline
function sharedWithZeros(a: usize, aLength: u32, b: usize, bLength: u32, shared: u32): u32 {
  if (shared < min(aLength, bLength)) return shared;
  const longer = aLength > bLength ? a : b;
  for (let at = shared; at < max(aLength, bLength); at++) if (load<u8>(longer + at) !== 0) return at;
  return ALL_SHARED;
}

// @inline
function sharedOf(code: u64): u32 {
  return ALL_SHARED - u32(code >> VALUE_BITS);
}

@unmanaged
export class Tournament {
  /** The mask that inverts the key bytes of a code in a reverse scan, or 0. */
  flip: u64 = 0;
  winner: Source = changetype<Source>(0);
  /** After `replay`, the length of the prefix that the winner's key shares with the last winner's, padding included. */
  shared: u32 = 0;
  sources: Bytes = new Bytes();
  count: u32 = 0;
  nodes: Bytes = new Bytes();

  constructor(reverse: bool) {
    this.flip = reverse ? VALUE_MASK : 0;
  }

  source(index: u32): Source {
    return load<Source>(this.sources.start + index * 4);
  }

  add(source: Source): void {
    source.index = this.count++;
    this.sources.push(changetype<u32>(source));
  }

  @inline
  private codeOf(source: Source, shared: u32): u64 {
    const from = min(shared, source.keyLength);
    const left = min<u32>(source.keyLength - from, 5);
    const value = (bswap<u64>(load<u64>(source.key + from)) >> (64 - VALUE_BITS)) & ~(VALUE_MASK >> (u64(left) * 8));
    return (u64(ALL_SHARED - shared) << VALUE_BITS) | (value ^ this.flip);
  }

  /** Compares two sources by their full keys, stores the loser in the node, and returns the winner. */
  private play(node: Node, a: Source, b: Source): Source {
    let aWins = b.ended;
    if (!a.ended && !b.ended) {
      const order = compare(a.key, a.keyLength, b.key, b.keyLength);
      aWins = order === 0 ? a.line > b.line : order < 0 === (this.flip === 0);
    }
    const loser = aWins ? b : a;
    node.loser = loser;
    node.code = ENDED;
    if (!loser.ended) {
      const shared = sharedLength(a.key, b.key, min(a.keyLength, b.keyLength));
      node.code = this.codeOf(loser, sharedWithZeros(a.key, a.keyLength, b.key, b.keyLength, shared));
    }
    return aWins ? a : b;
  }

  /**
   * Builds the subtree at `position`, and returns its winner. The tree is laid out like a binary heap: the root is at
   * position 1, and the sources are the leaves from position `count` on.
   */
  private winnerBelow(position: u32): Source {
    if (position >= this.count) return this.source(position - this.count);
    const node = changetype<Node>(this.nodes.start + position * NODE);
    return this.play(node, this.winnerBelow(position * 2), this.winnerBelow(position * 2 + 1));
  }

  /** Builds the tree. Every source must be positioned at its first entry. */
  start(): void {
    this.nodes.ensureCapacity(this.count * NODE);
    this.winner = this.winnerBelow(1);
  }

  /**
   * Finds the new winner after the old winner has advanced. `last` is the old winner's previous key, and `shared` is
   * the length of the prefix that its new key shares with `last`.
   */
  @inline
  replay(last: Bytes, shared: u32): void {
    let best = this.winner;
    let code = ENDED;
    if (!best.ended)
      code = this.codeOf(best, sharedWithZeros(best.key, best.keyLength, last.start, last.length, shared));
    const nodes = this.nodes.start;
    for (let position = (best.index + this.count) >> 1; position > 0; position >>= 1) {
      const node = changetype<Node>(nodes + position * NODE);
      const other = node.loser;
      const otherCode = node.code;
      const differing = code ^ otherCode;
      if (differing === 0) {
        best = this.play(node, best, other);
        continue;
      }
      const otherWins = otherCode < code;
      const loser = select<Source>(best, other, otherWins);
      const loserCode = select<u64>(code, otherCode, otherWins);
      best = select<Source>(other, best, otherWins);
      code = select<u64>(otherCode, code, otherWins);
      // If both codes have the same prefix length and the same next byte, the loser shares a longer prefix with the key
      // that has just beaten it than with `last`. The loser's code must then be recomputed.
      const extraShared = (u32(clz(differing)) - u32(64 - VALUE_BITS)) >> 3;
      const recomputedCode = this.codeOf(loser, sharedOf(loserCode) + extraShared);
      node.code = select<u64>(recomputedCode, loserCode, differing >> (VALUE_BITS - 8) === 0);
      node.loser = loser;
    }
    this.winner = best;
    this.shared = sharedOf(code);
  }

  free(): void {
    this.sources.free();
    this.nodes.free();
    heap.free(changetype<usize>(this));
  }
}
