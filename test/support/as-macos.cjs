// A preload script that makes Linux behave as macOS does, in the ways that matter to a store's lock.
// - A socket's backlog is 128, and a connection to a full one fails with ECONNREFUSED, where Linux gives EAGAIN.
// - There are no abstract sockets and no /proc.
// - `open` takes a lock if it is given O_SHLOCK or O_EXLOCK. The addon provides that lock here.
// The store itself gets no addon, since the addon's lock would hide a mistake about the sockets.
const fs = require('node:fs');
const net = require('node:net');
const locks = require('fs-native-extensions');

const [O_SHLOCK, O_EXLOCK] = [0x10, 0x20];

require('./no-addon.cjs');
for (const file of Object.keys(require.cache)) if (file.includes('fs-native-extensions')) delete require.cache[file];
Object.defineProperty(process, 'platform', { value: 'darwin' });

const { listen } = net.Server.prototype;
net.Server.prototype.listen = function (options, ...rest) {
  return listen.call(this, { ...options, backlog: 128 }, ...rest);
};

const { destroy } = net.Socket.prototype;
net.Socket.prototype.destroy = function (error, ...rest) {
  if (error?.syscall === 'connect' && error.code === 'EAGAIN') error.code = 'ECONNREFUSED';
  return destroy.call(this, error, ...rest);
};

const { existsSync, openSync } = fs;
fs.existsSync = (path) => !String(path).startsWith('/proc/') && existsSync(path);
fs.openSync = (path, flags, ...rest) => {
  const lock = typeof flags === 'number' ? flags & (O_SHLOCK | O_EXLOCK) : 0;
  if (lock === 0) return openSync(path, flags, ...rest);
  const fd = openSync(path, flags & ~lock, ...rest);
  while (!locks.tryLock(fd, { shared: lock === O_SHLOCK })) {
    if ((flags & fs.constants.O_NONBLOCK) === 0) continue;
    fs.closeSync(fd);
    throw Object.assign(new Error(`EAGAIN: resource temporarily unavailable, open '${path}'`), { code: 'EAGAIN' });
  }
  return fd;
};
