// A preload that makes the lock's addon fail to load, as it does on Alpine.
const fs = require('node:fs');

const { existsSync } = fs;
fs.existsSync = (path) => path === '/etc/alpine-release' || existsSync(path);
