// A named pipe that admits only those who may write a certain file. A pipe has no folder whose permissions would apply,
// and Node can open it only to one account or to all. Once it is open to all, any account can also pose as its server,
// or relay a connection and change it. So both sides are authenticated, and so is every byte.
//
// The server creates the key file, with its public key. A client appends its own public key, which proves that it may
// write the file. Both derive a secret from the two keys (ECDH), and use it as the pre-shared key of a TLS connection.
// The file holds nothing secret, so permission to read it is of no use.
import type { ECDH } from 'node:crypto';
import fs from 'node:fs';
import type net from 'node:net';
import { systemCode } from '@slicedb/encoding';
import { retryWhileInUse } from '@slicedb/storage';
import { bind } from '../lock/sockets.ts';

/** This cipher suite uses no certificates, so the pre-shared key is the only way to complete a handshake. */
const TLS = { ciphers: 'ECDHE-PSK-CHACHA20-POLY1305', minVersion: 'TLSv1.2', maxVersion: 'TLSv1.2' } as const;
/** A line of the key file holds a compressed P-256 point in hexadecimal. */
const LINE_LENGTH = 67;
/** The server drops the clients' keys when there are this many. A client that loses its key that way tries again. */
const MAX_KEYS = 256;
/** These errors mean that the server has gone, is too busy to accept, or did not complete the handshake. */
const UNREACHABLE = /^(ENOENT|EBUSY|ETIMEDOUT|ECONNREFUSED|ECONNRESET|EPIPE|EOF|EPROTO|ERR_SSL_.*)$/;

/** Loads the modules here, because they are slow to load and no other system needs them. */
async function prepare(): Promise<{ tls: typeof import('node:tls'); keys: ECDH; publicKey: string }> {
  const [{ createECDH }, tls] = await Promise.all([import('node:crypto'), import('node:tls')]);
  const keys = createECDH('prime256v1');
  return { tls, keys, publicKey: keys.generateKeys('hex', 'compressed') };
}

/** The name is random, so nobody can take it before the server does. */
const pipeName = (prefix: string, serverKey: string): string => prefix + serverKey.slice(-24);

/** Returns the secret for a client, or null if its key is not in the file. */
function secretFor(clientKey: string, keys: ECDH, keyFile: string): Buffer | null {
  try {
    const clientKeys = fs.readFileSync(keyFile, 'latin1').split('\n').slice(1);
    if (clientKeys.length > MAX_KEYS) fs.truncateSync(keyFile, LINE_LENGTH);
    return clientKeys.includes(clientKey) ? keys.computeSecret(clientKey, 'hex') : null;
  } catch {
    // The key is malformed, or the file cannot be read at the moment. A real client tries again.
    return null;
  }
}

/** Creates `keyFile`, and listens on a pipe whose name starts with `prefix`. Returns a function that undoes both. */
export async function listenOnPipe(
  prefix: string,
  keyFile: string,
  onSocket: (socket: net.Socket) => void,
): Promise<() => void> {
  const { tls, keys, publicKey } = await prepare();
  const server = tls.createServer({ ...TLS, pskCallback: (_, clientKey) => secretFor(clientKey, keys, keyFile) });
  server.on('connection', (socket: net.Socket) => socket.unref());
  server.on('tlsClientError', (_, socket) => socket.destroy());
  server.on('secureConnection', (socket) => (server.listening ? onSocket(socket) : socket.destroy()));
  await bind(server, { path: pipeName(prefix, publicKey), readableAll: true, writableAll: true });
  const stop = (): void => {
    server.close();
    try {
      // An empty file names no pipe. A deleted one could not be created again while a client has it open.
      fs.truncateSync(keyFile);
    } catch {
      // A key that stays behind leads to a pipe that no longer exists.
    }
  };
  try {
    retryWhileInUse(keyFile, () => fs.writeFileSync(keyFile, `${publicKey}\n`));
  } catch (error) {
    stop();
    throw error;
  }
  return stop;
}

/** Returns undefined if the file names no pipe. */
function readServerKey(keyFile: string): string | undefined {
  if (!fs.existsSync(keyFile)) return undefined;
  return /^(0[23][0-9a-f]{64})\n/.exec(fs.readFileSync(keyFile, 'latin1'))?.[1];
}

function appendKey(keyFile: string, publicKey: string): void {
  const fd = fs.openSync(keyFile, fs.constants.O_WRONLY | fs.constants.O_APPEND);
  try {
    fs.writeSync(fd, `${publicKey}\n`);
  } finally {
    fs.closeSync(fd);
  }
}

/** Connects to the server that created `keyFile`. Returns undefined if there is none, or if it cannot be reached. */
export async function connectToPipe(prefix: string, keyFile: string): Promise<net.Socket | undefined> {
  try {
    const serverKey = readServerKey(keyFile);
    if (serverKey === undefined) return undefined;
    const { tls, keys, publicKey } = await prepare();
    const psk = keys.computeSecret(serverKey, 'hex');
    appendKey(keyFile, publicKey);
    const socket = tls.connect({
      ...TLS,
      path: pipeName(prefix, serverKey),
      pskCallback: () => ({ psk, identity: publicKey }),
      checkServerIdentity: () => undefined,
    });
    return await new Promise((resolve, reject) =>
      socket.on('error', reject).once('secureConnect', () => resolve(socket)),
    );
  } catch (error) {
    if (UNREACHABLE.test(String(systemCode(error)))) return undefined;
    // Windows also denies access to a file that is being deleted, as happens when its server leaves.
    if (systemCode(error) === 'EPERM' && !fs.existsSync(keyFile)) return undefined;
    throw error;
  }
}
