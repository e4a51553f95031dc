// Another process with the store open. It runs the functions that postgres-process.js sends it.
import { openPostgres } from '../../dist/postgres.js';
import { interceptOnce, interceptStatements } from './postgres-statements.js';

const [urls, options] = JSON.parse(process.argv[2]);
const opening = openPostgres(urls, options);
const context = { interceptOnce, interceptStatements };

process.on('message', async ({ id, source, args }) => {
  try {
    context.env = await opening;
    process.send({ id, result: await new Function(`return ${source}`)()(context, ...args) });
  } catch ({ name, code, message }) {
    process.send({ id, error: { name, code, message } });
  }
});
