import type { Environment } from '@slicedb/core';
import { counted } from '@slicedb/formats';
import { copyStore } from '../../copy.ts';
import { Failure, OutputClosed, UsageError } from '../failures.ts';
import { catchInterruption } from '../interruption.ts';
import { say } from '../output/messages.ts';
import { withProgress } from '../output/progress.ts';
import { byteSize } from '../output/quantities.ts';
import { printLines } from '../output/results.ts';
import { escaped } from '../output/terminal-text.ts';
import { folderSize } from '../store/folder-state.ts';
import { type HomeFlags, parseHome, withStore } from '../store/home.ts';

export function verify(home: string, flags: HomeFlags) {
  return withStore(home, 'read', flags, async (env) => {
    const { ok, problems } = await env.verify();
    // The exit code must report the result even if the reader has closed standard output.
    await printLines(ok ? ['ok'] : problems.map(escaped)).catch((error) => {
      if (!(error instanceof OutputClosed)) throw error;
    });
    if (!ok) throw new Failure(`The store has ${counted(problems.length, 'problem')}.`);
  });
}

export function backup(home: string, directory: string, flags: HomeFlags) {
  if (typeof parseHome(directory) !== 'string')
    throw new UsageError('A backup goes to a folder. For servers, use copy.');
  return withStore(home, 'read', flags, async (env) => {
    await copyTo(env, directory, env.sliceCount);
    say(`Backed up to ${directory}, which is a store of its own.`);
  });
}

export function copy(from: string, to: string, flags: HomeFlags & { slices?: number }) {
  const target = parseHome(to);
  return withStore(from, 'read', flags, async (env) => {
    await copyTo(env, target, flags.slices);
    say(
      `Copied to ${typeof target === 'string' ? target : counted(target.length, 'server')}, with all indexes and rules.`,
    );
  });
}

function copyTo(env: Environment, target: string | string[], slices: number | undefined): Promise<void> {
  const signal = catchInterruption();
  return withProgress((show) =>
    copyStore(env, target, {
      slices,
      onProgress(state) {
        // Throwing here makes the copy fail, and a failed copy removes what it has written.
        signal.throwIfAborted();
        show?.(state);
      },
    }),
  );
}

export async function compact(home: string, flags: HomeFlags): Promise<void> {
  const isFolder = typeof parseHome(home) === 'string';
  let before = 0;
  await withStore(home, 'write', flags, async (env) => {
    if (isFolder) before = folderSize(home);
    await env.compact();
  });
  // Measure after closing, because an open store's logs include space reserved for further commits.
  say(isFolder ? `Compacted from ${byteSize(before)} to ${byteSize(folderSize(home))}.` : 'Compacted.');
}

export function reslice(home: string, count: number, flags: HomeFlags) {
  return withStore(home, 'write', flags, async (env) => {
    const before = env.sliceCount;
    await withProgress((onProgress) => env.reslice(count, { onProgress }));
    say(
      before === count
        ? `The store has ${counted(count, 'slice')} already.`
        : `Went from ${before} to ${counted(count, 'slice')}.`,
    );
  });
}
