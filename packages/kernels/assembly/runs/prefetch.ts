// Looking keys up one by one waits for memory several times for each. Going over a few of them stage by stage beforehand
// lets those waits overlap. It reads no file and changes nothing.
import { peek } from './cache';
import { Node } from './node';
import { RunFile, Stack } from './stack';

export const MOST_WANTED: u32 = 32;
const WANTED: u32 = 20;
/** The processor fetches lines in pairs. */
const STRIDE: u32 = 128;
const MOST_TOUCHED: u32 = 4096;

@unmanaged
class Wanted {
  folder: u32;
  file: u32;
  offset: u32;
  length: u32;
  block: usize;
}

const list = memory.data(MOST_WANTED * WANTED);
let end = list;
/** Only there so that the compiler keeps the reads. */
const touches = memory.data(4);

/** Notes the block of the oldest run, which is the largest, in which a key belongs. */
function locate(wanted: Wanted, stack: Stack, key: usize, keyLength: u32): bool {
  if (stack.files === stack.filesEnd) return false;
  let run = changetype<RunFile>(stack.files);
  while (run.runEnd < stack.filesEnd) run = changetype<RunFile>(run.runEnd);
  const file = changetype<RunFile>(run.reaching(key, keyLength));
  if (changetype<usize>(file) === run.runEnd) return false;
  const root = changetype<Node>(peek(stack.folder, file.number, file.offset));
  if (changetype<usize>(root) === 0) return false;
  const section = changetype<Node>(peek(stack.folder, file.number, root.slot(root.childFor(key, keyLength)).offset));
  if (changetype<usize>(section) === 0) return false;
  const slot = section.slot(section.childFor(key, keyLength));
  wanted.folder = stack.folder;
  wanted.file = file.number;
  wanted.offset = slot.offset;
  wanted.length = slot.length;
  return true;
}

export function want(stack: Stack, key: usize, keyLength: u32): void {
  if (locate(changetype<Wanted>(end), stack, key, keyLength)) end += WANTED;
}

export function prefetchWanted(): void {
  let touched: u32 = 0;
  for (let at = list; at < end; at += WANTED) {
    const wanted = changetype<Wanted>(at);
    wanted.block = peek(wanted.folder, wanted.file, wanted.offset);
    if (wanted.block !== 0) touched |= load<u8>(wanted.block + wanted.length - 1);
  }
  for (let at = list; at < end; at += WANTED) {
    const wanted = changetype<Wanted>(at);
    const length: u32 = wanted.block === 0 ? 0 : min(wanted.length, MOST_TOUCHED);
    for (let offset: u32 = 0; offset < length; offset += STRIDE) touched |= load<u8>(wanted.block + offset);
  }
  store<u32>(touches, touched);
  end = list;
}
