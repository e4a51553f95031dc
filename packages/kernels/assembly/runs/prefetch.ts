// Prefetches cached blocks into the CPU cache before a batch of point lookups. One lookup has several cache misses in a
// row. Taking a batch of keys through each stage together lets their misses overlap. Prefetching reads no file, and
// does not change the block cache.
import { peek } from './cache';
import { Node } from './node';
import { RunFile, Stack } from './stack';

/** The most requests that may be queued between two calls of `runPrefetches`. */
export const PREFETCH_BATCH: u32 = 32;
const REQUEST: u32 = 20;
/** The distance between two touched bytes. The CPU fetches 64-byte cache lines in pairs. */
const STRIDE: u32 = 128;
const MAX_TOUCHED: u32 = 4096;

@unmanaged
class Request {
  folder: u32;
  file: u32;
  offset: u32;
  length: u32;
  block: usize;
}

const list = memory.data(PREFETCH_BATCH * REQUEST);
let end = list;
/** The touched bytes are stored here only so that the compiler does not remove the reads. */
const touches = memory.data(4);

/**
 * Fills in `request` with the block that would hold `key` in the oldest run, which is usually the largest. Returns
 * false if there is no such block, or if its index nodes are not cached.
 */
function locate(request: Request, stack: Stack, key: usize, keyLength: u32): bool {
  if (stack.files === stack.filesEnd) return false;
  let run = changetype<RunFile>(stack.files);
  while (run.runEnd < stack.filesEnd) run = changetype<RunFile>(run.runEnd);
  const file = changetype<RunFile>(run.fileFor(key, keyLength));
  if (changetype<usize>(file) === run.runEnd) return false;
  const root = changetype<Node>(peek(stack.folder, file.number, file.offset));
  if (changetype<usize>(root) === 0) return false;
  const section = changetype<Node>(peek(stack.folder, file.number, root.slot(root.childFor(key, keyLength)).offset));
  if (changetype<usize>(section) === 0) return false;
  const slot = section.slot(section.childFor(key, keyLength));
  request.folder = stack.folder;
  request.file = file.number;
  request.offset = slot.offset;
  request.length = slot.length;
  return true;
}

export function queuePrefetch(stack: Stack, key: usize, keyLength: u32): void {
  if (locate(changetype<Request>(end), stack, key, keyLength)) end += REQUEST;
}

export function runPrefetches(): void {
  let touched: u32 = 0;
  for (let at = list; at < end; at += REQUEST) {
    const request = changetype<Request>(at);
    request.block = peek(request.folder, request.file, request.offset);
    if (request.block !== 0) touched |= load<u8>(request.block + request.length - 1);
  }
  for (let at = list; at < end; at += REQUEST) {
    const request = changetype<Request>(at);
    const length: u32 = request.block === 0 ? 0 : min(request.length, MAX_TOUCHED);
    for (let offset: u32 = 0; offset < length; offset += STRIDE) touched |= load<u8>(request.block + offset);
  }
  store<u32>(touches, touched);
  end = list;
}
