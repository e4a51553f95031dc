// Runs one scenario, `module.function`, with JSON arguments, and reports its result. It never calls process.exit(), so
// that a store which keeps the process alive shows as a hang. A promise that never settles ends it with code 13.
import { report } from './report.js';

const [name, ...args] = process.argv.slice(2);
const [module, scenario] = name.split('.');
const result = await (await import(`./${module}.js`))[scenario](...args.map((arg) => JSON.parse(arg)));
if (result !== undefined) report(result);
