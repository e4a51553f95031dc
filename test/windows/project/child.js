// The process that `startProcess` starts. It runs the functions that its parent sends.
import fs from 'node:fs';
import { open } from 'slicedb';

const context = { fs, open };

process.on('message', async ({ id, source, args }) => {
  try {
    process.send({ id, result: await new Function(`return ${source}`)()(context, ...args) });
  } catch ({ code, message }) {
    process.send({ id, error: { code, message } });
  }
});
