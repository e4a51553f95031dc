// The child process that store-process.js starts. It opens the store and runs the functions that its parent sends.
import { DbError, open } from '../../dist/index.js';

const [location, options] = JSON.parse(process.argv[2]);
const context = { DbError };
/** Ignores a failure to send, because the function that just ran may have closed the IPC channel. */
const reply = (message) => process.send(message, () => {});

async function openServers() {
  const [{ openPostgres }, statements] = await Promise.all([
    import('../../dist/postgres.js'),
    import('./postgres-statements.js'),
  ]);
  Object.assign(context, statements);
  return openPostgres(location, options);
}

const opening = Array.isArray(location) ? openServers() : open(location, options);
// A failure to open is reported as the result of the first call, so it must not be an unhandled rejection.
opening.catch(() => {});

process.on('message', async ({ id, source, args }) => {
  try {
    context.env = await opening;
    reply({ id, result: await new Function(`return ${source}`)()(context, ...args) });
  } catch ({ name, code, message }) {
    reply({ id, error: { name, code, message } });
  }
});
