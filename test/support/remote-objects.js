// Lets a test call a store that is open in another process as if it were local. Each call returns a proxy for its
// result, which can be awaited or used for further calls. Awaiting it returns plain data, or another proxy if the
// result is a handle such as a database or a transaction.
import { storeProcess } from './store-process.js';

const IDS = new WeakMap();

/** Installs the remote end of the proxies. This function is sent to the other process and runs there. */
function setUp(context) {
  const objects = new Map([[0, context.env]]);
  const callbacks = [];
  const isData = (value) => value?.constructor === Object || Array.isArray(value);
  const callBack = (work) => (handle) =>
    new Promise((resolve, reject) => {
      const call = callbacks.push({ resolve, reject });
      objects.set(-call, handle);
      process.send({ news: { work, call } });
    });
  const decode = (value) => {
    if (value?.$object !== undefined) return objects.get(value.$object);
    if (value?.$work !== undefined) return callBack(value.$work);
    if (Array.isArray(value)) return value.map(decode);
    return isData(value)
      ? Object.fromEntries(Object.entries(value).map(([name, field]) => [name, decode(field)]))
      : value;
  };
  context.invoke = async (id, target, method, args) => {
    objects.set(id, objects.get(target)[method](...decode(args)));
    const result = await objects.get(id);
    objects.set(id, result);
    return typeof result === 'object' && result !== null && !isData(result) ? { isHandle: true } : { data: result };
  };
  context.answer = (call, result, error) =>
    error
      ? callbacks[call - 1].reject(new context.DbError(error.code, error.message))
      : callbacks[call - 1].resolve(result);
}

export async function openRemotely(location, options) {
  const works = [];
  let lastId = 0;

  function encode(value) {
    if (IDS.has(value)) return { $object: IDS.get(value) };
    if (typeof value === 'function') return { $work: works.push(value) - 1 };
    if (Array.isArray(value)) return value.map(encode);
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, encode(field)]));
  }

  function standIn(id, outcome) {
    const call = (method, args) => {
      const resultId = ++lastId;
      const invoked = other.run((context, ...call) => context.invoke(...call), resultId, id, method, encode(args));
      const result = invoked.then(({ isHandle, data }) => (isHandle ? standIn(resultId) : data));
      result.catch(() => {});
      return standIn(resultId, result);
    };
    const get = (_, name) => {
      if (name in Promise.prototype && name !== 'constructor') return outcome?.[name]?.bind?.(outcome);
      return typeof name === 'string' ? (...args) => call(name, args) : undefined;
    };
    const proxy = new Proxy({}, { get });
    IDS.set(proxy, id);
    return proxy;
  }

  async function onNews({ work, call }) {
    const [outcome] = await Promise.allSettled([works[work](standIn(-call))]);
    const error =
      outcome.status === 'rejected' ? { code: outcome.reason.code, message: outcome.reason.message } : undefined;
    await other.run((context, ...answer) => context.answer(...answer), call, outcome.value, error);
  }

  const other = storeProcess(location, options, { onNews });
  await other.run(setUp);
  return { env: standIn(0), kill: other.kill };
}

export const isRemote = (value) => IDS.has(value);
