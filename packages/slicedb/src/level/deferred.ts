import { AsyncResource } from 'node:async_hooks';

/**
 * Binds a call that is deferred until the database opens to its caller's async context. abstract-level would run it,
 * with its hooks, encodings and events, in the opener's. Anything but a function is left for abstract-level to refuse.
 */
export const inCallersContext = <T>(call: () => T): (() => T) =>
  typeof call === 'function' ? AsyncResource.bind(call) : call;
