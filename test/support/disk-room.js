// Says how large the disk is that faulty-disk.cjs gives a store. A test and its child may both do so, at any time.
import fs from 'node:fs';
import { folderBytes } from './store-files.js';

export const leaveRoom = (home, bytes) => fs.writeFileSync(`${home}.capacity`, String(folderBytes(home) + bytes));

export const makeRoom = (home) => fs.rmSync(`${home}.capacity`, { force: true });
