// Bugs that are injected into the store from outside, to show that the simulation catches them.
//
// A bug has one or more of these hooks:
// - `send(method, args, send, folder)` intercepts a request to a slice. If it returns undefined, the request is sent as
//   usual.
// - `skipsSync(activity, fileKind)` returns true for the syncs that should do nothing.
// - `opened(backend)` is called with the backend once the store is open.
// - `plant(process)` is called when a simulated process starts. It may return a function that removes the bug.
//
// `inMigration` and `inSharing` mark the bugs that only the seeds of that scenario can catch. `firstSeed` only saves
// time: the test starts there, and tries later seeds if that one passes. It is the first seed that catches the bug,
// not counting seeds on which the history checker reaches its search limit, which are slow and prove nothing.
import { Keep, Merge } from '@slicedb/kernels';
import { ClaimTable } from '../../packages/core/src/transaction/claim-table.ts';
import { GroupTurn } from '../../packages/core/src/transaction/group-turn.ts';
import { RemoteOwner } from '../../packages/sharing/src/client/remote-owner.ts';
import { TokenTable } from '../../packages/sharing/src/owner/token-table.ts';
import { WatermarkReader } from '../../packages/sharing/src/replica/watermark-reader.ts';
import { GroupCommitter } from '../../packages/slice-router/src/commit/group-committer.ts';
import { KeyLocks } from '../../packages/slice-router/src/commit/key-locks.ts';
import { WriteLog } from '../../packages/slice-router/src/commit/write-log.ts';
import { Router } from '../../packages/slice-router/src/router.ts';
import { WatermarkPublisher } from '../../packages/slice-router/src/watermark/watermark-publisher.ts';

const ignore = () => {};
const dropRequest = (lost) => ({ send: (method) => (method === lost ? Promise.resolve() : undefined) });
const skipSyncs = (request, kind) => ({ skipsSync: (activity, fileKind) => activity === request && fileKind === kind });

const dropTombstonesIn = (request) => ({
  plant({ faults }) {
    const { keep } = Merge.prototype;
    Merge.prototype.keep = function (kept) {
      keep.call(this, kept === Keep.deletions && faults.activity === request ? Keep.live : kept);
    };
    return () => Object.assign(Merge.prototype, { keep });
  },
});

/** Builds a bug that replaces a method. `replacement` gets the real method and the arguments. */
const replacing = (firstSeed, target, name, replacement) => ({
  firstSeed,
  plant() {
    const real = target[name];
    target[name] = function (...args) {
      return replacement(real.bind(this), ...args);
    };
    return () => Object.assign(target, { [name]: real });
  },
});

const inSharing = (...args) => ({ ...replacing(...args), inSharing: true });

const filesIn = (trees = []) => [...trees].flatMap(([, { runs }]) => runs.flatMap(({ files }) => files));

/** Deletes replaced run files as soon as a new version is installed, although older views may still read them. */
function deleteFilesEarly({ parts }) {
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
    firstSeed: 10,
    send(method, [header, writes, sync], send) {
      if (method !== 'prepare' || !sync) return undefined;
      const vote = send('prepare', [header, writes, false]);
      send('syncLog', []).catch(ignore);
      return vote;
    },
  },
  'an acknowledgement before the last vote': {
    firstSeed: 6,
    send(method, args, send, folder) {
      const participants = method === 'prepare' ? args[0].participants : [];
      if (participants.length < 2 || !folder.endsWith(`/slice-${participants.at(-1)}`)) return undefined;
      send(method, args).catch(ignore);
      return Promise.resolve();
    },
  },
  'a flush ahead of the logs': { ...skipSyncs('rotateLog', 'log'), firstSeed: 6 },
  'a lost abort': { ...dropRequest('abort'), firstSeed: 16 },
  'a recovery that trusts the page cache': { ...dropRequest('syncLog'), firstSeed: 21 },
  'a recovery that keeps the old epoch': {
    send: (method, [target], send) => (method === 'stepFlush' ? send(method, [{ ...target, epoch: 1 }]) : undefined),
  },
  'a manifest that is not synced': skipSyncs('manifest', 'folder'),
  'a reslice that loses moved records': {
    // Backups also send `stepCopy`, but with commit group 0, and are left alone.
    send: (method, [order]) =>
      method === 'stepCopy' && order.group > 0
        ? Promise.resolve({ done: true, copied: 0, changes: [], failures: [] })
        : undefined,
  },
  'a reslice that leaves moved records behind': {
    send: (method, [trees], send) => (method === 'requestCompaction' ? send(method, [trees]) : undefined),
  },
  'a slice manifest that names an unsynced file of a flush': skipSyncs('stepFlush', 'run file'),
  'a slice manifest that names an unsynced file of a compaction': skipSyncs('stepCompaction', 'run file'),
  'a slice manifest that is not synced': { ...skipSyncs('stepCompaction', 'slice manifest'), firstSeed: 8 },
  'a slice manifest whose rename is not synced': skipSyncs('stepCompaction', 'folder'),
  'a log that names an unsynced file of a load': { ...dropRequest('syncLoad'), firstSeed: 10 },
  'a file deleted while a view uses it': { opened: deleteFilesEarly },
  'a tombstone dropped too early in a compaction': { ...dropTombstonesIn('stepCompaction'), firstSeed: 158 },
  'a tombstone dropped too early in a reslice': { ...dropTombstonesIn('stepFlush'), firstSeed: 92 },
  'a recovery that leaves obsolete files': dropRequest('sweep'),
  'a backup without the newest commits': { ...dropRequest('applyWrites'), firstSeed: 20 },
  'an index build that misses the writes beside it': replacing(20, WriteLog.prototype, 'add', ignore),
  'a large delete whose keys are not locked': replacing(160, KeyLocks.prototype, 'add', ignore),
  'a write that passes one that it is tied to': replacing(53, ClaimTable.prototype, 'blockerOf', ignore),
  'a transaction that is acknowledged before its group': replacing(
    8,
    GroupTurn.prototype,
    'commit',
    (commit, writes) => {
      Promise.resolve(commit(writes))
        .then(({ durable }) => durable)
        .catch(ignore);
      return { durable: Promise.resolve() };
    },
  ),
  'a migration that touches old files too soon': {
    inMigration: true,
    send: (method, args, send) =>
      method === 'finishFilling' ? send(method, args).then(() => send('openLog', ['create'])) : undefined,
  },
  'an acknowledgement before the watermark': inSharing(
    57,
    WatermarkPublisher.prototype,
    'published',
    (write, group, groupCounts) => {
      const counted = [...groupCounts];
      setTimeout(
        () =>
          Promise.resolve()
            .then(() => write(group, counted))
            .catch(ignore),
        2,
      );
    },
  ),
  'an idempotency token that is ignored': inSharing(177, TokenTable.prototype, 'hasCommitted', async () => false),
  'a lost commit that is reported as committed': inSharing(87, TokenTable.prototype, 'hasCommitted', async () => true),
  'idempotency tokens that are never swept': inSharing(7, TokenTable.prototype, 'sweep', async () => {}),
  'a commit that outlives its connection': inSharing(807, Router.prototype, 'commit', (commit, change) =>
    commit('group' in change ? { ...change, isWithdrawn: () => false } : change),
  ),
  'a validation against the wrong commit group': inSharing(77, GroupCommitter.prototype, 'seqOf', (seqOf, group) =>
    seqOf(group + 1),
  ),
  "no sync for a client with durability 'sync'": inSharing(207, RemoteOwner, 'greet', (greet, channel, sender) =>
    greet(channel, sender, false),
  ),
  "a replica that trusts a dead owner's watermark": inSharing(
    17,
    WatermarkReader.prototype,
    'ignoreIfDead',
    async () => {},
  ),
};
