const MAX_KEPT = 2 ** 20;

/**
 * Maps recent commit groups to their last sequence numbers. Validation needs this for a change from another instance,
 * which identifies its view by commit group.
 */
export class GroupSeqs {
  #first: number;
  #seqs = [0];

  constructor(startGroup: number) {
    this.#first = startGroup;
  }

  add(seq: number): void {
    if (this.#seqs.push(seq) <= MAX_KEPT) return;
    this.#seqs = this.#seqs.slice(MAX_KEPT / 2);
    this.#first += MAX_KEPT / 2;
  }

  of(group: number): number | undefined {
    return this.#seqs[group - this.#first];
  }
}
