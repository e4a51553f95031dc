import type { IncomingMessage } from 'node:http';
import { DbError, type ErrorCode } from 'slicedb';
import type { Orders } from './orders.ts';

type Answer = [status: number, body: unknown];
type Reason = [status: number, message: string];

interface Call {
  store: Orders;
  /** The customer id in the URL's path, or '' if the path has none. */
  id: string;
  request: IncomingMessage;
  query: URLSearchParams;
}

const MAX_BODY_BYTES = 16_384;
const PAGE_SIZE = 100;
const NO_CUSTOMER: Reason = [404, 'There is no such customer.'];
const STORE_REFUSALS: Partial<Record<ErrorCode, Reason>> = {
  DB_KEYEXIST: [409, 'Another customer has this email address.'],
  DB_FOREIGN_CONFLICT: NO_CUSTOMER,
};

class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

function found<T>(customer: T | undefined): T {
  if (!customer) throw new Refusal(...NO_CUSTOMER);
  return customer;
}

function text(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '' && value.length <= 200 && value.isWellFormed()) return value;
  throw new Refusal(400, `${name} must be text of 1 to 200 characters.`);
}

function integer(name: string, value: unknown, least: number): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value;
  throw new Refusal(400, `${name} must be a whole number from ${least}.`);
}

async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  const type = request.headers['content-type'] ?? '';
  // Requiring JSON prevents cross-site request forgery. A browser lets any web page send form or text bodies to a
  // service on loopback, but sends JSON only after a CORS preflight.
  if (!/^application\/json\b/i.test(type)) throw new Refusal(415, 'Send application/json.');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw new Refusal(413, `The body may have ${MAX_BODY_BYTES} bytes.`);
  try {
    return JSON.parse(Buffer.concat(chunks).toString()) ?? {};
  } catch {
    throw new Refusal(400, 'The body is not JSON.');
  }
}

const ROUTES: Record<string, (call: Call) => Promise<Answer>> = {
  'GET /customers': async ({ store, query }) => [
    200,
    found(await store.customerByEmail(text('email', query.get('email')))),
  ],
  'GET /customers/:id': async ({ store, id }) => [200, found(await store.customer(id))],
  'PUT /customers/:id': async ({ store, id, request }) => {
    const { name, email } = await readJson(request);
    const customer = { id, name: text('name', name), email: text('email', email) };
    await store.saveCustomer(customer);
    return [200, customer];
  },
  'DELETE /customers/:id': async ({ store, id }) => [200, { deleted: found(await store.deleteCustomer(id)) }],
  'GET /customers/:id/orders': async ({ store, id, query }) => {
    const after = integer('after', Number(query.get('after')), 0);
    found(await store.customer(id));
    return [200, await store.ordersOf(id, { after, limit: PAGE_SIZE })];
  },
  'POST /customers/:id/orders': async ({ store, id, request }) => {
    const { sku, quantity } = await readJson(request);
    return [201, await store.placeOrder(id, { sku: text('sku', sku), quantity: integer('quantity', quantity, 1) })];
  },
};

function route(store: Orders, request: IncomingMessage): Promise<Answer> {
  const [, path = '', search] = /^([^?]*)(.*)$/.exec(request.url ?? '') ?? [];
  const id = /^\/customers\/([\w-]{1,64})/.exec(path)?.[1] ?? '';
  const handle = ROUTES[`${request.method} ${id ? path.replace(`/customers/${id}`, '/customers/:id') : path}`];
  if (!handle || (!id && path !== '/customers')) {
    throw new Refusal(404, `The routes are ${Object.keys(ROUTES).join(', ')}.`);
  }
  return handle({ store, id, request, query: new URLSearchParams(search) });
}

function reasonFor(error: unknown): Reason | undefined {
  if (error instanceof Refusal) return [error.status, error.message];
  return error instanceof DbError ? STORE_REFUSALS[error.code] : undefined;
}

export async function answer(store: Orders, request: IncomingMessage): Promise<Answer> {
  try {
    return await route(store, request);
  } catch (error) {
    const refusal = reasonFor(error);
    if (!refusal) console.error(error);
    const [status, message] = refusal ?? [500, 'The request failed.'];
    return [status, { error: message }];
  }
}
