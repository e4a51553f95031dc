import fs from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { systemCode } from '@slicedb/encoding';
import { sliceFolder } from '@slicedb/slice-router';
import { logPath, removeTree } from '@slicedb/storage';
import { isRefusal, LockSocket, listIn } from '../lock/lock-socket.ts';
import { connect } from '../lock/sockets.ts';
import type { Endpoint, Member } from './endpoint.ts';

/** Gives a socket the user, group and mode of a store file, so that only users who may write the store can connect. */
function copyPermissions(path: string, { mode, uid, gid }: fs.Stats): void {
  for (const user of [uid, -1]) {
    try {
      fs.chownSync(path, user, gid);
      break;
    } catch {
      // Only root can change the owning user, and others can only choose a group that they belong to.
    }
  }
  const hasGroup = fs.statSync(path).gid === gid;
  // If the group could not be copied, the file's group and "others" bits would apply to the wrong users. So they are
  // copied only if everyone may write the file.
  const mask = hasGroup || (mode & 0o022) === 0o022 ? 0o066 : 0;
  fs.chmodSync(path, 0o600 | (mode & mask));
}

/** A Unix socket in the store's folder. The system checks its permissions when a client connects. */
export const socketEndpoint: Endpoint = {
  async connect({ name: home }: Member): Promise<Socket | undefined> {
    for (const { name } of listIn(home).filter(({ role }) => role === 'commits')) {
      try {
        return await connect(home, name);
      } catch (error) {
        if (!isRefusal(error) && !['EAGAIN', 'ECONNRESET'].includes(String(systemCode(error)))) throw error;
      }
    }
    return undefined;
  },

  async listen(owner: Member, onSocket: (socket: Socket) => void): Promise<() => void> {
    const model = fs.statSync(logPath(sliceFolder(owner, 0), 0));
    // The socket is created in a private folder, so that nobody can connect before its permissions are set.
    const folder = fs.mkdtempSync(join(owner.scratchDirectory, 'door-'));
    try {
      const permit = (path: string): void => copyPermissions(path, model);
      const lockSocket = await LockSocket.announce(owner.name, 'commits', { folder, permit, onSocket });
      return () => lockSocket.withdraw();
    } finally {
      removeTree(folder);
    }
  },
};
