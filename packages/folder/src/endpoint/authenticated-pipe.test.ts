// Outside Windows, a Unix socket that is open to all takes the place of the named pipe.
import { createECDH } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import tls from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { connectToPipe, listenOnPipe } from './authenticated-pipe.ts';

/** Starts a server that echoes. `admitted` holds the connections that it has let in. */
async function echoServer() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-'));
  const prefix = process.platform === 'win32' ? '\\\\.\\pipe\\slicedb-test-' : `${folder}/`;
  const keyFile = path.join(folder, 'keys');
  const admitted: net.Socket[] = [];
  const stop = await listenOnPipe(prefix, keyFile, (socket) =>
    admitted.push(socket.on('error', () => {}).pipe(socket)),
  );
  onTestFinished(() => {
    stop();
    for (const socket of admitted) socket.destroy();
    fs.rmSync(folder, { recursive: true });
  });
  const serverKey = fs.readFileSync(keyFile, 'latin1').trim();
  return { prefix, keyFile, admitted, stop, serverKey, pipe: prefix + serverKey.slice(-24) };
}

async function echoOf(socket: net.Socket | undefined): Promise<string | undefined> {
  if (!socket) return undefined;
  socket.write('hello');
  const [bytes] = await once(socket, 'data');
  socket.destroy();
  return String(bytes);
}

test('a client that can write the key file is admitted, until the server stops', async () => {
  const { prefix, keyFile, stop } = await echoServer();
  expect(await echoOf(await connectToPipe(prefix, keyFile))).toBe('hello');
  stop();
  expect(await connectToPipe(prefix, keyFile)).toBeUndefined();
});

test('a client that can only read the key file is refused, under its own key or that of another', async () => {
  const { prefix, keyFile, admitted, serverKey, pipe } = await echoServer();
  await echoOf(await connectToPipe(prefix, keyFile));
  const othersKey = fs.readFileSync(keyFile, 'latin1').split('\n')[1];
  const keys = createECDH('prime256v1');
  const ownKey = keys.generateKeys('hex', 'compressed');
  const attempt = (identity: string): Promise<string> => {
    const pskCallback = () => ({ psk: keys.computeSecret(serverKey, 'hex'), identity });
    const socket = tls.connect({ path: pipe, ciphers: 'PSK', pskCallback, checkServerIdentity: () => undefined });
    const outcome = once(socket, 'secureConnect').then(
      () => 'admitted',
      () => 'refused',
    );
    return outcome.finally(() => socket.destroy());
  };
  for (const identity of [ownKey, othersKey, serverKey, 'no key']) expect(await attempt(identity)).toBe('refused');
  expect(admitted).toHaveLength(1);
  fs.appendFileSync(keyFile, `${ownKey}\n`);
  expect(await attempt(ownKey)).toBe('admitted');
});

test("a client refuses a server that has the pipe's name, but not the private key", async () => {
  const { prefix, keyFile, stop, serverKey, pipe } = await echoServer();
  stop();
  fs.writeFileSync(keyFile, `${serverKey}\n`);
  const keys = createECDH('prime256v1');
  keys.generateKeys();
  let handshakes = 0;
  const pskCallback = (_: unknown, clientKey: string): Buffer => {
    handshakes++;
    return keys.computeSecret(clientKey, 'hex');
  };
  const mock = tls.createServer({ ciphers: 'PSK', pskCallback }).listen(pipe);
  onTestFinished(() => void mock.close());
  await once(mock, 'listening');
  expect([await connectToPipe(prefix, keyFile), handshakes]).toEqual([undefined, 1]);
});

test('bytes that are no handshake end the connection', async () => {
  const { admitted, pipe } = await echoServer();
  const socket = net.connect(pipe).on('error', () => {});
  socket.resume().write('hello, this is a request');
  await new Promise((resolve) => socket.on('close', resolve));
  expect(admitted).toEqual([]);
});

test('the key file does not grow without bound', async () => {
  const { prefix, keyFile, serverKey } = await echoServer();
  fs.appendFileSync(keyFile, `${'0'.repeat(66)}\n`.repeat(300));
  expect(await echoOf(await connectToPipe(prefix, keyFile))).toBe('hello');
  expect(fs.readFileSync(keyFile, 'latin1')).toBe(`${serverKey}\n`);
  expect(await echoOf(await connectToPipe(prefix, keyFile))).toBe('hello');
});
