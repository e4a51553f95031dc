// A preload script that makes the machine look like Alpine Linux, where the native addon for file locks fails to load.
const fs = require('node:fs');

const { existsSync } = fs;
fs.existsSync = (path) => path === '/etc/alpine-release' || existsSync(path);
