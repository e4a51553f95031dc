// Makes the steps of a commit throw, as a failed allocation could. The methods are wrapped once, because replacing them
// for each process would discard their optimized code.
import { BatchWriter } from '@slicedb/encoding';
import { Memtable } from '@slicedb/kernels';
import { CommitGroup } from '../../../packages/slice-router/src/commit/commit-group.ts';
import { Committer } from '../../../packages/slice-router/src/commit/committer.ts';
import { GroupCommitter } from '../../../packages/slice-router/src/commit/group-committer.ts';
import { GroupSeqs } from '../../../packages/slice-router/src/commit/group-seqs.ts';
import { MvccState } from '../../../packages/slice-router/src/read/mvcc-state.ts';

/** Returns the `Faults` of the running process. It is undefined while no simulation runs. */
let currentFaults;
let isAccepting = false;

/** Returns a function that ends the injection. */
export function injectExceptions(faultsOfRunningProcess) {
  currentFaults = faultsOfRunningProcess;
  return () => {
    currentFaults = undefined;
  };
}

function wrap({ prototype }, method, around) {
  const real = prototype[method];
  prototype[method] = function (...args) {
    return currentFaults ? around(() => real.apply(this, args)) : real.apply(this, args);
  };
}

/** An exception here must leave no trace of the change. It can come before the step or after it. */
const whileAccepting = (step) => (run) => {
  if (!isAccepting) return run();
  currentFaults().commitStep(step, false);
  const result = run();
  currentFaults().commitStep(step, false);
  return result;
};

/** From here on the change cannot be taken back, so an exception may fail the store. */
const afterAccepting = (step) => (run) => {
  currentFaults().commitStep(step, true);
  return run();
};

wrap(Committer, 'accept', (run) => {
  isAccepting = true;
  try {
    return run();
  } finally {
    isAccepting = false;
  }
});
wrap(Memtable, 'add', whileAccepting('a memtable'));
wrap(MvccState, 'append', whileAccepting('the sequence number'));
wrap(BatchWriter, 'add', whileAccepting('a batch'));
wrap(GroupCommitter, 'sendIfDue', afterAccepting('scheduling'));
wrap(CommitGroup, 'take', afterAccepting('sending'));
wrap(GroupSeqs, 'add', afterAccepting('publishing'));
