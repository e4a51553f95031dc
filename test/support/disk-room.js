// Sets the capacity of the disk that faulty-disk.cjs simulates. The capacity is kept in a file, so that both a test and
// its child process can change it at any time.
import fs from 'node:fs';
import { folderBytes } from './store-files.js';

export const leaveRoom = (home, bytes) => fs.writeFileSync(`${home}.capacity`, String(folderBytes(home) + bytes));

export const makeRoom = (home) => fs.rmSync(`${home}.capacity`, { force: true });
