import { dirname, join } from 'node:path';
import { listIn } from '../lock/lock-socket.ts';
import { connectToPipe, listenOnPipe } from './authenticated-pipe.ts';
import type { Endpoint } from './endpoint.ts';

const KEY_FILE = 'keys';
const PIPE_PREFIX = '\\\\.\\pipe\\slicedb-';

/** A named pipe on Windows. Clients find it through the key file, which the owner keeps in its scratch folder. */
export const pipeEndpoint: Endpoint = {
  async connect(client) {
    for (const { id } of listIn(client.name).filter(({ role }) => role === 'join')) {
      // Anyone can take over the name of a dead owner's pipe, and could then keep the client waiting.
      if (!(await client.isAlive(id))) continue;
      const socket = await connectToPipe(PIPE_PREFIX, join(dirname(client.scratchDirectory), id, KEY_FILE));
      if (socket) return socket;
    }
    return undefined;
  },

  listen: (owner, onSocket) => listenOnPipe(PIPE_PREFIX, join(owner.scratchDirectory, KEY_FILE), onSocket),
};
