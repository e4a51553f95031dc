import { open } from 'slicedb';
import { embedded } from './embedded-backend.js';

/**
 * Opens a shared store twice, and returns the second instance, which is a client of the first (the owner). Closing the
 * client closes the owner too.
 */
async function openJoined(home, options) {
  const owner = await open(home, {
    ...options,
    readOnly: false,
    create: !options?.readOnly && options?.create,
    shared: true,
  });
  try {
    const env = await open(home, { ...options, shared: true });
    const close = env.close.bind(env);
    env.close = () => close().then(() => owner.close());
    return env;
  } catch (error) {
    await owner.close();
    throw error;
  }
}

export const joined = { ...embedded, name: 'joined', sliceCounts: [2], open: openJoined };
