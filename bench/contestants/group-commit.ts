/**
 * Gives a peer what slicedb does for itself: the writes of concurrent callers share one durable commit.
 * With 64 callers that is 64 writes a commit.
 */
export function groupCommit<Write>(commit: (writes: Write[]) => unknown): (write: Write) => Promise<unknown> {
  let last: Promise<unknown> = Promise.resolve();
  let gathering: Write[] | undefined;
  return (write) => {
    if (!gathering) {
      const writes: Write[] = [];
      gathering = writes;
      last = last
        .then(() => new Promise((resolve) => setImmediate(resolve)))
        .then(() => {
          gathering = undefined;
          return commit(writes);
        });
    }
    gathering.push(write);
    return last;
  };
}
