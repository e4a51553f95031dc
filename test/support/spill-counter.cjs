// A preload script that counts the bytes that any thread writes to a sort's temporary files. Such a file is unlinked as
// soon as it is opened, so it never shows in the store's folder. The total is in the environment data 'spilled bytes'.
const fs = require('node:fs');
const path = require('node:path');
const threads = require('node:worker_threads');

const { getEnvironmentData, isMainThread, setEnvironmentData, Worker } = threads;

threads.Worker = class extends Worker {
  constructor(entry, options) {
    super(entry, { ...options, execArgv: ['--require', __filename] });
  }
};

if (isMainThread) setEnvironmentData('spilled bytes', new Int32Array(new SharedArrayBuffer(4)));
const spilledBytes = getEnvironmentData('spilled bytes');
const temporaryFiles = new Set();

function after(name, observe) {
  const original = fs[name];
  fs[name] = (...args) => {
    const result = original(...args);
    observe(result, ...args);
    return result;
  };
}

function countWrite(written, fd) {
  if (temporaryFiles.has(fd)) Atomics.add(spilledBytes, 0, written);
}

after('openSync', (fd, file) => path.basename(String(file)).startsWith('temp-') && temporaryFiles.add(fd));
after('closeSync', (_, fd) => temporaryFiles.delete(fd));
after('writeSync', countWrite);
after('writevSync', countWrite);
