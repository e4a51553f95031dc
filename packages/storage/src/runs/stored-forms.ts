// The JSON forms in which slice manifests, version edits and the commit watermark are stored. Their field names are
// part of the file format: `round` is a commit group's number, and `shares` is `groupCounts`.
import type { FlushPoint } from '../flush-point.ts';
import type { RunFile, StoredTree, TreeSize } from './run.ts';

export interface FlushPointJson {
  epoch: number;
  round: number;
  shares: number[];
}

export interface TreeJson extends TreeSize {
  runs: { id: number; round: number; files: RunFile[] }[];
}

export function flushPointToJson({ epoch, group, groupCounts }: FlushPoint): FlushPointJson {
  return { epoch, round: group, shares: groupCounts };
}

export function flushPointFromJson({ epoch, round, shares }: FlushPointJson): FlushPoint {
  return { epoch, group: round, groupCounts: shares };
}

export function treeToJson({ records, bytes, uncounted, runs }: StoredTree): TreeJson {
  return { records, bytes, uncounted, runs: runs.map(({ id, group, files }) => ({ id, round: group, files })) };
}

export function treeFromJson({ records, bytes, uncounted, runs }: TreeJson): StoredTree {
  return { records, bytes, uncounted, runs: runs.map(({ id, round, files }) => ({ id, group: round, files })) };
}
