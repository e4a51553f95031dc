import { open, TupleInput, TupleOutput } from 'slicedb';

/** Encodes an item as the same bytes that a TupleBinding in Berkeley DB's Java API would write. */
const itemBinding = {
  name: 'inventory-item',
  encode: (item) =>
    new TupleOutput()
      .writeString(item.name)
      .writeString(item.sku)
      .writeBigDecimal(item.price)
      .writeInt(item.quantity)
      .writeString(item.category)
      .writeString(item.vendor)
      .toBytes(),
  decode(bytes) {
    const input = new TupleInput(bytes);
    return {
      name: input.readString(),
      sku: input.readString(),
      price: input.readBigDecimal(),
      quantity: input.readInt(),
      category: input.readString(),
      vendor: input.readString(),
    };
  },
};

/**
 * Opens the store with its indexes and its foreign key: an item's vendor must exist, and deleting a vendor deletes its
 * items.
 */
export async function openShop(home, options) {
  const env = await open(home, options);
  const vendors = await env.database('vendors');
  const items = await env.database('inventory', { value: itemBinding });
  const byName = await items.associate('name', (item) => item.name);
  const byVendor = await items.associate('vendor', (item) => item.vendor);
  if (!options?.readOnly) await vendors.associateForeign(byVendor, { onDelete: 'cascade' });
  return { env, vendors, items, byName };
}
