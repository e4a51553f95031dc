// Runs the compiled service, which `npm run build` makes from main.ts. Node 20 cannot run TypeScript directly, and no
// version of Node does so under node_modules.
import '../../dist/examples/service.mjs';
