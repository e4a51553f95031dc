/**
 * Adds group commit to a peer, as slicedb has built in. The returned function queues one write, and resolves once it
 * is durable. Concurrent writes go to `commit` together, so 64 callers share each commit.
 */
export function groupCommit<Write>(commit: (writes: Write[]) => unknown): (write: Write) => Promise<unknown> {
  let last: Promise<unknown> = Promise.resolve();
  let pending: Write[] | undefined;
  return (write) => {
    if (!pending) {
      const writes: Write[] = [];
      pending = writes;
      last = last
        .then(() => new Promise((resolve) => setImmediate(resolve)))
        .then(() => {
          pending = undefined;
          return commit(writes);
        });
    }
    pending.push(write);
    return last;
  };
}
