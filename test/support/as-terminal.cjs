// Preloaded into a program, this makes its output pipes pass for a terminal of 60 columns.
if (require('node:worker_threads').isMainThread) {
  for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, columns: 60 });
}
