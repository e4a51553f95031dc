/**
 * Gives a peer what slicedb does for itself: the writes of concurrent callers share one durable commit.
 * With 64 callers that is 64 writes a commit.
 */
export function groupCommit(commit) {
  let last = Promise.resolve();
  let gathering;
  return (write) => {
    if (!gathering) {
      const writes = [];
      gathering = writes;
      last = last
        .then(() => new Promise(setImmediate))
        .then(() => {
          gathering = undefined;
          return commit(writes);
        });
    }
    gathering.push(write);
    return last;
  };
}
