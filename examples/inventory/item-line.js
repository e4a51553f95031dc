/** Replaces control characters, so that stored text cannot send escape sequences to the terminal. */
const printable = (text) => text.replace(/\p{Cc}/gu, '\ufffd');

export function itemLine(item, vendor) {
  const stock = `${String(item.quantity).padStart(5)} at ${item.price.padStart(5)}`;
  const source = `${vendor.name}, ${vendor.city} ${vendor.state} (${vendor.rep}, ${vendor.repPhone})`;
  return printable(`${item.sku.padEnd(7)} ${item.name.padEnd(11)} ${item.category.padEnd(10)} ${stock}  ${source}`);
}
