import { parseArgs } from 'node:util';
import { openShop } from './shop.js';
import { loadFiles, SAMPLE_FOLDER } from './shop-files.js';

let shop;
try {
  const { values } = parseArgs({
    options: {
      home: { type: 'string', short: 'h', default: 'shop' },
      data: { type: 'string', short: 'd', default: SAMPLE_FOLDER },
    },
  });
  shop = await openShop(values.home);
  console.log(await loadFiles(shop, values.data));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
await shop?.env.close();
