// Preload this into a program to make its stdout and stderr pipes look like a terminal that is 60 columns wide.
if (require('node:worker_threads').isMainThread) {
  for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, columns: 60 });
}
