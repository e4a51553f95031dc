// Decides which log records a salvage keeps. Recovery keeps only an unbroken series of commit groups. A salvage keeps
// every group that may have been acknowledged, because leaving one out would bring back the values that it replaced.
import {
  Damage,
  damaged,
  type LogRecord,
  orDamage,
  readWholeFile,
  type SalvagedLog,
  type SliceState,
  salvageLog,
} from '@slicedb/storage';
import { type Directory, sliceFolder } from '../host/host.ts';
import { decide } from '../recovery/decide.ts';
import { decodeWatermark, isClosedWatermark, WATERMARK_FILE } from '../watermark/watermark.ts';

export type DamagedDirectory = Omit<Directory, 'isAlive'>;

export interface SalvagedLogs {
  /** For each slice, the records to apply. */
  records: LogRecord[][];
  /** The reasons to think that commits are missing. */
  damage: Damage[];
}

/** Returns the last commit group that a killed writer has published, if its commit watermark is still there. */
function lastPublishedGroup({ disk, name }: DamagedDirectory, states: SliceState[]): number {
  const bytes = orDamage(() => readWholeFile(disk, `${name}/${WATERMARK_FILE}`));
  const watermark = bytes instanceof Damage || isClosedWatermark(bytes) ? undefined : decodeWatermark(bytes);
  return watermark && states.every(({ epoch }) => epoch <= watermark.epoch) ? watermark.group : 0;
}

/**
 * Returns the last commit group that the logs show to be committed. Only one group is in flight at a time, so every
 * group before the last logged one was. The last one was not, if a participant's intact log lacks it.
 */
function lastLoggedGroup(states: SliceState[], logs: SalvagedLog[]): number {
  const [last] = logs.flatMap(({ records }) => records.slice(-1)).sort((a, b) => b.group - a.group);
  if (!last) return 0;
  const lacksIt = (slice: number): boolean =>
    logs[slice]?.damage.length === 0 && logs[slice].records.at(-1)?.group !== last.group;
  const isFlushed = states.some(({ group }) => group >= last.group);
  return !isFlushed && last.participants.some(lacksIt) ? last.group - 1 : last.group;
}

/** `states` has the identity and the flush point of each slice that takes part in commits. */
export function salvageLogs(directory: DamagedDirectory, states: SliceState[]): SalvagedLogs {
  const folders = states.map(({ slice }) => sliceFolder(directory, slice));
  const logs = states.map((state, slice) => salvageLog(directory.disk, folders[slice], state));
  const last = Math.max(lastLoggedGroup(states, logs), lastPublishedGroup(directory, states));
  const damage = logs.flatMap((log) => log.damage);
  if (damage.length === 0 && states.length > 0) {
    const reports = logs.map(({ records }, slice) => ({ flushed: states[slice], groups: records }));
    const outcome = orDamage(() => decide(reports, folders));
    if (outcome instanceof Damage) damage.push(outcome);
    else if (outcome.group < last)
      damage.push(damaged(`A log of ${directory.name}`, `the commit group ${outcome.group + 1} cannot be read`));
  }
  return { records: logs.map(({ records }) => records.filter(({ group }) => group <= last)), damage };
}
