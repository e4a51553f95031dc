import { type Environment, open } from 'slicedb';

export interface Customer {
  id: string;
  name: string;
  email: string;
}

export interface Order {
  customer: string;
  number: number;
  sku: string;
  quantity: number;
}

export interface Orders {
  customer(id: string): Promise<Customer | undefined>;
  customerByEmail(email: string): Promise<Customer | undefined>;
  saveCustomer(customer: Customer): Promise<unknown>;
  deleteCustomer(id: string): Promise<boolean>;
  ordersOf(id: string, page: { after: number; limit: number }): Promise<Order[]>;
  placeOrder(id: string, item: Pick<Order, 'sku' | 'quantity'>): Promise<Order>;
  close(): Promise<void>;
}

export const isPostgres = (store: string): boolean => /^postgres(ql)?:\/\//.test(store);

async function openStore(store: string, shared: boolean): Promise<Environment> {
  // In key order, a write that waits for one customer's large delete does not hold up the other customers.
  if (!isPostgres(store)) return open(store, { shared, writeOrder: 'key' });
  const { openPostgres } = await import('slicedb/postgres');
  return openPostgres(store.split(','), { writeOrder: 'key' });
}

/** Opens the customers and their orders, in a folder or on PostgreSQL servers. Only `openStore` knows which. */
export async function openOrders(store: string, { shared }: { shared: boolean }): Promise<Orders> {
  const env = await openStore(store, shared);
  const customers = await env.database<string, Customer>('customers');
  // An order's key is [customer, number]. Slicing by the first part puts the order on its customer's slice.
  const orders = await env.database<[string, number], Order>('orders', { sliceBy: { parts: 1 } });
  // `{ field }` indexes are stored, so they apply to every process that shares the store.
  const byEmail = await customers.associate('email', { field: 'email' }, { unique: true });
  const byCustomer = await orders.associate('customer', { field: 'customer' });
  await customers.associateForeign(byCustomer, { onDelete: 'cascade' });

  return {
    customer: (id) => customers.get(id),
    customerByEmail: (email) => byEmail.get(email),
    saveCustomer: (customer) => customers.put(customer.id, customer),
    deleteCustomer: (id) => customers.delete(id),
    ordersOf: (id, { after, limit }) => orders.values({ prefix: [id], gt: [id, after], limit }).toArray(),

    /** If two concurrent orders pick the same number, their transactions conflict, and one of them is retried. */
    placeOrder: (id, { sku, quantity }) =>
      env.transaction(async (txn) => {
        const [last] = await orders.values({ prefix: [id], reverse: true, limit: 1, txn }).toArray();
        const order = { customer: id, number: (last?.number ?? 0) + 1, sku, quantity };
        await orders.put([id, order.number], order, { txn });
        return order;
      }),

    close: () => env.close(),
  };
}
