// Reads a slice's manifest and log as far as damage allows, and changes nothing.
import type { Disk } from '../disk/disk.ts';
import { Damage, damaged, orDamage } from '../disk/failures.ts';
import { readWholeFile } from '../disk/whole-files.ts';
import type { SliceState } from '../flush-point.ts';
import { logPath, logSeed } from '../log/log.ts';
import { LogFile } from '../log/log-file.ts';
import { findRecords, type LogRecord } from '../log/log-record.ts';
import { readSliceManifest, SLICE_MANIFEST_FILE, type SliceManifest } from '../runs/slice-manifest.ts';
import { SPARE_MANIFEST_FILE } from '../runs/spares.ts';

/** Reads a slice's manifest and its spare, in that order. */
export const readBothManifests = (disk: Disk, directory: string): (SliceManifest | Damage)[] =>
  [SLICE_MANIFEST_FILE, SPARE_MANIFEST_FILE].map((name) => orDamage(() => readSliceManifest(disk, directory, name)));

export interface SalvagedLog {
  /** The intact records after the flush point, in the order of their commit groups. */
  records: LogRecord[];
  /** The reasons to think that the log had more records. */
  damage: Damage[];
}

function checkLogFile(disk: Disk, directory: string, state: SliceState, number: number): void {
  const path = logPath(directory, number);
  const file = disk.open(path, 'read');
  try {
    const log = new LogFile(file, logSeed(state, number));
    log.read(path, state.epoch);
    if (log.floor > state.group) throw damaged(directory, 'its slice manifest is older than its log');
  } finally {
    file.close();
  }
}

/**
 * Finds a log's intact records. A spare manifest may be from just before a recovery, so the records of the next epoch
 * count too. They replace the records that the recovery discarded.
 */
export function salvageLog(disk: Disk, directory: string, state: SliceState): SalvagedLog {
  const files = [0, 1].map((number) => orDamage(() => readWholeFile(disk, logPath(directory, number))));
  const recordsOf = (epoch: number): LogRecord[] =>
    files
      .flatMap((bytes, number) => (bytes instanceof Damage ? [] : findRecords(bytes, logSeed(state, number), epoch)))
      .filter(({ group }) => group > state.group)
      .sort((a, b) => a.group - b.group);
  const newer = recordsOf(state.epoch + 1);
  const older = recordsOf(state.epoch).filter(({ group }) => newer.length === 0 || group <= newer[0].durableGroup);
  const checks = [0, 1].map((number) => orDamage(() => checkLogFile(disk, directory, state, number)));
  return { records: [...older, ...newer], damage: checks.filter((check) => check instanceof Damage) };
}
