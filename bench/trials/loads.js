import { storedContents } from '../data/contents.js';
import { itemsOf, vendors } from '../data/inventory.js';
import { timedWithClose } from './timing.js';

export async function addVendors(open) {
  const store = await open();
  await store.addVendors(vendors());
  await store.close();
}

export async function loadFile(open, { csv }) {
  const store = await open();
  return timedWithClose(store, () => store.loadFile(csv));
}

export async function loadObjects(open, { data }) {
  const items = itemsOf(data, 0, data.rows);
  const store = await open();
  return timedWithClose(store, () => store.load(items));
}

export async function readContents(open, { data }) {
  const store = await open();
  const contents = await storedContents(store, data);
  await store.close();
  return { contents };
}
