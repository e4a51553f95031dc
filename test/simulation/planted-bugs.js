// Faults in the protocol, planted from outside, that the simulation must catch.
// - `send` may stand in for a request to a slice.
// - `skipsSync` says, by the request under way and the kind of file, which syncs do nothing.
// - `opened` gets the coordinator.
// - `plant` gets each process as it starts, and may give what undoes its work.
// `inMigration` marks those that only the seeds of the migration can catch, and `inSharing` those of several
// processes. `firstSeed` only saves time: the search begins there, and goes on if a change of the code has made that
// seed another run.
import { Keep, Merge } from '@slicedb/kernels';
import { RemoteOwner } from '../../packages/sharing/src/client/remote-owner.ts';
import { TokenTable } from '../../packages/sharing/src/owner/token-table.ts';
import { WatermarkReader } from '../../packages/sharing/src/replica/watermark-reader.ts';
import { GroupCommitter } from '../../packages/slice-router/src/commit/group-committer.ts';
import { Router } from '../../packages/slice-router/src/router.ts';
import { WatermarkPublisher } from '../../packages/slice-router/src/watermark/watermark-publisher.ts';

const ignore = () => {};
const swallow = (lost) => ({ send: (method) => (method === lost ? Promise.resolve() : undefined) });
const skipSyncs = (request, kind) => ({ skipsSync: (activity, what) => activity === request && what === kind });

const dropDeletionsIn = (request) => ({
  plant({ faults }) {
    const { keep } = Merge.prototype;
    Merge.prototype.keep = function (kept) {
      keep.call(this, kept === Keep.deletions && faults.activity === request ? Keep.live : kept);
    };
    return () => Object.assign(Merge.prototype, { keep });
  },
});

/** `standIn` gets the real method, and the arguments. */
const inSharing = (firstSeed, target, name, standIn) => ({
  inSharing: true,
  firstSeed,
  plant() {
    const real = target[name];
    target[name] = function (...args) {
      return standIn(real.bind(this), ...args);
    };
    return () => Object.assign(target, { [name]: real });
  },
});

const filesIn = (trees = []) => [...trees].flatMap(([, { runs }]) => runs.flatMap(({ files }) => files));

/** Deletes replaced files as soon as new views no longer need them. */
function forgetOldViews({ parts }) {
  if (!parts) return;
  const { mvcc, slices } = parts;
  const { renewVersion } = mvcc;
  mvcc.renewVersion = () => {
    const old = mvcc.version.layout;
    renewVersion.call(mvcc);
    for (const [slice, { trees }] of mvcc.version.layout.slices.entries()) {
      const kept = new Set(filesIn(trees).map(({ number }) => number));
      const gone = filesIn(old.slices[slice]?.trees).flatMap(({ number }) => (kept.has(number) ? [] : number));
      if (gone.length > 0) slices.call(slice, 'deleteFiles', gone).catch(ignore);
    }
  };
}

export const PLANTED_BUGS = {
  'a vote before the sync': {
    firstSeed: 74,
    send(method, [header, writes, sync], send) {
      if (method !== 'prepare' || !sync) return undefined;
      const vote = send('prepare', [header, writes, false]);
      send('syncLog', []).catch(ignore);
      return vote;
    },
  },
  'an acknowledgement before the last vote': {
    firstSeed: 26,
    send(method, args, send, folder) {
      const participants = method === 'prepare' ? args[0].participants : [];
      if (participants.length < 2 || !folder.endsWith(`/slice-${participants.at(-1)}`)) return undefined;
      send(method, args).catch(ignore);
      return Promise.resolve();
    },
  },
  'a checkpoint ahead of the logs': { ...skipSyncs('rotateLog', 'log'), firstSeed: 33 },
  'a lost abort': swallow('abort'),
  'a recovery that trusts the cache': { ...swallow('syncLog'), firstSeed: 1302 },
  'a recovery that keeps the old epoch': {
    send: (method, [target], send) => (method === 'stepFlush' ? send(method, [{ ...target, epoch: 1 }]) : undefined),
  },
  'a manifest that is not synced': skipSyncs('manifest', 'folder'),
  'a reslice that loses moved records': {
    // A backup copies too, at round 0.
    send: (method, [order]) =>
      method === 'stepCopy' && order.group > 0 ? Promise.resolve({ done: true, copied: 0, changes: [] }) : undefined,
  },
  'a reslice that leaves moved records behind': {
    send: (method, [trees], send) => (method === 'requestCompaction' ? send(method, [trees]) : undefined),
  },
  'a list that names an unsynced file of a checkpoint': skipSyncs('stepFlush', 'run file'),
  'a list that names an unsynced file of a merge': skipSyncs('stepCompaction', 'run file'),
  'a list that is not synced': { ...skipSyncs('stepCompaction', 'list'), firstSeed: 19 },
  'a list whose rename is not synced': skipSyncs('stepCompaction', 'folder'),
  'a log that names an unsynced file of a load': { ...swallow('syncLoad'), firstSeed: 62 },
  'a file deleted under a view': { opened: forgetOldViews },
  'a deletion dropped too early in a merge': { ...dropDeletionsIn('stepCompaction'), firstSeed: 98 },
  'a deletion dropped too early in a reslice': { ...dropDeletionsIn('stepFlush'), firstSeed: 33 },
  'a recovery that leaves stray files': swallow('sweep'),
  'a backup without the newest commits': { ...swallow('applyWrites'), firstSeed: 20 },
  'a migration that touches old files too soon': {
    inMigration: true,
    send: (method, args, send) =>
      method === 'finishFilling' ? send(method, args).then(() => send('openLog', ['create'])) : undefined,
  },
  'an acknowledgement before the note': inSharing(
    7,
    WatermarkPublisher.prototype,
    'published',
    (write, round, shares) => {
      const counted = [...shares];
      setTimeout(
        () =>
          Promise.resolve()
            .then(() => write(round, counted))
            .catch(ignore),
        2,
      );
    },
  ),
  'a receipt that is ignored': inSharing(257, TokenTable.prototype, 'hasCommitted', async () => false),
  'a lost commit that is taken for done': inSharing(77, TokenTable.prototype, 'hasCommitted', async () => true),
  'receipts that stay': inSharing(7, TokenTable.prototype, 'sweep', async () => {}),
  'a commit that outlives its connection': inSharing(1607, Router.prototype, 'commit', (commit, change) =>
    commit('group' in change ? { ...change, isWithdrawn: () => false } : change),
  ),
  'a validation against the wrong round': inSharing(57, GroupCommitter.prototype, 'seqOf', (seqOf, round) =>
    seqOf(round + 1),
  ),
  "no sync for a 'sync' opening that has joined": inSharing(167, RemoteOwner, 'greet', (greet, channel, sender) =>
    greet(channel, sender, false),
  ),
  "a follower that trusts a dead owner's note": inSharing(7, WatermarkReader.prototype, 'ignoreIfDead', async () => {}),
};
