// The tests share one process, because starting a process is slow under Wine.
import assert from 'node:assert/strict';
import './store.js';
import './locking.js';
import './sharing.js';
import './commands.js';
import './files-in-use.js';

assert.equal(process.platform, 'win32');
