const MOST_KEPT = 2 ** 20;

/** The last commit of each recent round. Another opening knows its view only by the round. */
export class GroupSeqs {
  #first: number;
  #seqs = [0];

  constructor(startGroup: number) {
    this.#first = startGroup;
  }

  add(seq: number): void {
    if (this.#seqs.push(seq) <= MOST_KEPT) return;
    this.#seqs = this.#seqs.slice(MOST_KEPT / 2);
    this.#first += MOST_KEPT / 2;
  }

  of(group: number): number | undefined {
    return this.#seqs[group - this.#first];
  }
}
