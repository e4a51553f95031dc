// A tree of losers, which finds the next of many sorted sources with one match for each level.
// Few matches look at keys. Each node has a code for its loser: how many bytes that key shares with the one that beat it,
// and its next five. All on the way up from the last winner lost to that winner, so their codes compare as their keys do,
// without a branch that the processor would guess wrong half the time. Here a key goes on in zeros for ever.
import { Bytes, compare, sharedLength } from '../bytes';
import { Source } from '../entry';

const VALUE_BITS: u64 = 40;
const VALUE_MASK: u64 = (u64(1) << VALUE_BITS) - 1;
/** What equal keys share. It is more than any key's length. */
const ENDLESS: u32 = 0xfffffe;
const ENDED: u64 = u64.MAX_VALUE;
const NODE: u32 = 16;

@unmanaged
class Node {
  code: u64;
  loser: Source;
}

/** What two keys share, given that they share `shared` bytes without their zeros. */
// @inline
function sharedWithZeros(a: usize, aLength: u32, b: usize, bLength: u32, shared: u32): u32 {
  if (shared < min(aLength, bLength)) return shared;
  const longer = aLength > bLength ? a : b;
  for (let at = shared; at < max(aLength, bLength); at++) if (load<u8>(longer + at) !== 0) return at;
  return ENDLESS;
}

// @inline
function sharedOf(code: u64): u32 {
  return ENDLESS - u32(code >> VALUE_BITS);
}

@unmanaged
export class Tournament {
  /** Turns the values of a reverse order around. */
  flip: u64 = 0;
  winner: Source = changetype<Source>(0);
  /** After a replay, how much the winner's key shares with the last winner's, zeros included. */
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
    return (u64(ENDLESS - shared) << VALUE_BITS) | (value ^ this.flip);
  }

  /** Decides a match by the keys, leaves the loser in the node, and gives the winner. */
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

  /** The sources are the leaves, from position `count` on. */
  private winnerBelow(position: u32): Source {
    if (position >= this.count) return this.source(position - this.count);
    const node = changetype<Node>(this.nodes.start + position * NODE);
    return this.play(node, this.winnerBelow(position * 2), this.winnerBelow(position * 2 + 1));
  }

  /** Every source stands at its first entry. */
  start(): void {
    this.nodes.hold(this.count * NODE);
    this.winner = this.winnerBelow(1);
  }

  /** The winner has moved on from the key `last`, with which its new one shares so many bytes. */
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
      // If the values begin alike, the loser shares more with this winner than with the last.
      const more = (u32(clz(differing)) - u32(64 - VALUE_BITS)) >> 3;
      const nearer = this.codeOf(loser, sharedOf(loserCode) + more);
      node.code = select<u64>(nearer, loserCode, differing >> (VALUE_BITS - 8) === 0);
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
