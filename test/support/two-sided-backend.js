// A backend whose store is open both in this process and in another. Transactions, snapshots and calls outside a
// transaction alternate between the two processes.
import { embedded } from './embedded-backend.js';
import { isRemote, openRemotely } from './remote-objects.js';

const SIDES = new WeakMap();
/** These calls are made in both processes, because each process needs its own handle. */
const OPENS_A_HANDLE = ['database', 'associate'];

function onSide(side, value) {
  if (SIDES.has(value)) return SIDES.get(value)[side];
  return Array.isArray(value) ? value.map((element) => onSide(side, element)) : value;
}

function twoSided(handles, callCounts) {
  function call(method, args) {
    const callOn = (side) => handles[side][method](...onSide(side, args));
    if (OPENS_A_HANDLE.includes(method))
      return (async () => twoSided([await callOn(0), await callOn(1)], callCounts))();
    const scope = args.at(-1)?.txn ?? args.at(-1)?.snapshot;
    if (scope) return callOn(Number(isRemote(scope)));
    // Each method alternates separately, so that two consecutive transactions run in different processes.
    callCounts[method] = (callCounts[method] ?? 0) + 1;
    return callOn(callCounts[method] % 2);
  }
  const get = (_, name) => (typeof handles[0][name] === 'function' ? (...args) => call(name, args) : handles[0][name]);
  const proxy = new Proxy({}, { get });
  SIDES.set(proxy, handles);
  return proxy;
}

/** `owner` is 'this' or 'the other': the process that opens the store first, which makes it a folder's owner. */
export function twoProcesses(owner, backend = embedded) {
  async function openBoth(home, given) {
    const options = { ...given, shared: true };
    const first = owner === 'this' ? await backend.open(home, options) : undefined;
    const there = await openRemotely(home, options);
    const here = first ?? (await backend.open(home, options));
    const env = twoSided([here, there.env], {});
    const close = () => here.close().finally(there.kill);
    return new Proxy({}, { get: (_, name) => (name === 'close' ? close : env[name]) });
  }
  return { ...backend, name: `${backend.name} in two processes, ${owner} one first`, open: openBoth };
}
