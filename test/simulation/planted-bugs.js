// Faults in the protocol, planted from outside, that the simulation must catch. `send` may stand in for a request to a
// slice, and `skipsSyncIn` names a request whose syncs do nothing.

const ignore = () => {};
const swallow = (lost) => ({ send: (method) => (method === lost ? Promise.resolve() : undefined) });

export const PLANTED_BUGS = {
  'a vote before the sync': {
    send(method, [header, writes, sync], send) {
      if (method !== 'prepare' || !sync) return undefined;
      const vote = send('prepare', [header, writes, false]);
      send('syncLog', []).catch(ignore);
      return vote;
    },
  },
  'an acknowledgement before the last vote': {
    send(method, args, send, slice) {
      const participants = method === 'prepare' ? args[0].participants : [];
      if (participants.length < 2 || slice !== `slice-${participants.at(-1)}`) return undefined;
      send(method, args).catch(ignore);
      return Promise.resolve();
    },
  },
  'a checkpoint ahead of the logs': { skipsSyncIn: 'rotateLog' },
  'a lost abort': swallow('abort'),
  'a recovery that trusts the cache': swallow('syncLog'),
  'a recovery that keeps the old epoch': {
    send: (method, [target, step], send) =>
      method === 'stepCheckpoint' ? send(method, [{ ...target, epoch: 1 }, step]) : undefined,
  },
  'a manifest that is not synced': { skipsSyncIn: 'manifest' },
  'a reslice that loses moved records': swallow('importBatch'),
  'a reslice that leaves moved records behind': {
    send: (method) => (method === 'purge' ? Promise.resolve({ next: undefined, seen: 0 }) : undefined),
  },
};
