import { invalid } from '@slicedb/encoding';

/** A bare transaction or snapshot would pass for empty options, and the call would quietly run outside it. */
export function checkIsOptions(options: object | undefined): void {
  if (typeof options === 'object' && options !== null && Symbol.asyncDispose in options) {
    throw invalid('A transaction or snapshot goes inside the options, as { txn } or { snapshot }.');
  }
}
