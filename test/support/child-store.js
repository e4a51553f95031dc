// Another process with the store open. It runs the functions that store-process.js sends it.
import { DbError, open } from '../../dist/index.js';

const [location, options] = JSON.parse(process.argv[2]);
const context = { DbError };
/** The work may have ended the connection. */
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
// The first call reports it.
opening.catch(() => {});

process.on('message', async ({ id, source, args }) => {
  try {
    context.env = await opening;
    reply({ id, result: await new Function(`return ${source}`)()(context, ...args) });
  } catch ({ name, code, message }) {
    reply({ id, error: { name, code, message } });
  }
});
