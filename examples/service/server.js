// Node 20 cannot run TypeScript, and no Node does under node_modules. `npm run build` makes this from main.ts.
import '../../dist/examples/service.mjs';
