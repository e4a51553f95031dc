// A preload script that injects disk faults into the folder `home`, on the main thread and in worker threads. Its
// settings, `{ home, fault }`, are JSON in the environment variable FAULTY_DISK.
// - While the file `${home}.capacity` exists, it holds the number of bytes that the folder's files may take up.
// - `fault` is `{ call, file, nth, harm }`. It strikes just before the `nth` write, rename or remove (`call`) of a path
//   that ends in `file`. The harm 'kill' kills the process, and 'full' leaves the disk full from then on.
const fs = require('node:fs');
const path = require('node:path');
const threads = require('node:worker_threads');

const { getEnvironmentData, isMainThread, setEnvironmentData, Worker } = threads;
threads.Worker = class extends Worker {
  constructor(entry, options) {
    super(entry, { ...options, execArgv: ['--require', __filename] });
  }
};

const { home, fault } = JSON.parse(process.env.FAULTY_DISK);

if (isMainThread) setEnvironmentData('faulty calls', new Int32Array(new SharedArrayBuffer(4)));
const matchingCalls = getEnvironmentData('faulty calls');

/** The path of each open file in `home`, by descriptor. */
const openFiles = new Map();

const isOnDisk = (file) => typeof file === 'string' && path.normalize(file).startsWith(home + path.sep);

function bytesIn(file) {
  try {
    const stat = fs.statSync(file);
    if (!stat.isDirectory()) return stat.size;
    return fs.readdirSync(file).reduce((sum, name) => sum + bytesIn(path.join(file, name)), 0);
  } catch (error) {
    if (error.code === 'ENOENT') return 0;
    throw error;
  }
}

function room() {
  if (fault && Atomics.load(matchingCalls, 0) >= fault.nth) return 0;
  if (!fs.existsSync(`${home}.capacity`)) return Number.POSITIVE_INFINITY;
  return Math.max(0, Number(fs.readFileSync(`${home}.capacity`, 'utf8')) - bytesIn(home));
}

function countCall(call, file) {
  if (call !== fault?.call || !isOnDisk(file) || !path.normalize(file).endsWith(path.normalize(fault.file))) return;
  const isDue = Atomics.add(matchingCalls, 0, 1) + 1 >= fault.nth;
  if (isDue && fault.harm === 'kill') process.kill(process.pid, 'SIGKILL');
}

function checkWrite(fd, length, position) {
  const file = openFiles.get(fd);
  if (!file) return;
  countCall('write', file);
  const growth = position + length - fs.fstatSync(fd).size;
  if (growth <= 0 || growth <= room()) return;
  throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC', syscall: 'write' });
}

function before(name, check) {
  const original = fs[name];
  fs[name] = (...args) => {
    check(...args);
    return original(...args);
  };
}

const { openSync } = fs;
fs.openSync = (file, ...rest) => {
  const fd = openSync(file, ...rest);
  if (isOnDisk(file)) openFiles.set(fd, file);
  return fd;
};

const lengthOf = (parts) => parts.reduce((sum, { length }) => sum + length, 0);

before('closeSync', (fd) => openFiles.delete(fd));
before('writevSync', (fd, parts, position) => checkWrite(fd, lengthOf(parts), position));
before('writeSync', (fd, _bytes, _offset, length, position) => checkWrite(fd, length, position));
// On Windows, removing a file starts with moving it to a temporary name.
const isRemoval = (to) => path.basename(to).startsWith('temp-');
before('renameSync', (from, to) => (isRemoval(to) ? countCall('remove', from) : countCall('rename', to)));
before('unlinkSync', (file) => countCall('remove', file));
