// Runs one scenario and reports its result: `node run.js MODULE.FUNCTION ARGUMENT...`. Each argument is JSON or an
// absolute path. This program never calls process.exit(), so a store that keeps the process alive shows as a hang, and
// a promise that never settles shows as exit code 13.
import { isAbsolute } from 'node:path';
import { report } from './report.js';

const [name, ...args] = process.argv.slice(2);
const [module, scenario] = name.split('.');
const result = await (await import(`./${module}.js`))[scenario](
  ...args.map((arg) => (isAbsolute(arg) ? arg : JSON.parse(arg))),
);
if (result !== undefined) report(result);
