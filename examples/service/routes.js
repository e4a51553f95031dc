const MAX_BODY_BYTES = 16_384;
const PAGE_SIZE = 100;
const STORE_REFUSALS = {
  DB_KEYEXIST: [409, 'Another customer has this email address.'],
  DB_FOREIGN_CONFLICT: [404, 'There is no such customer.'],
};

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

function found(customer) {
  if (!customer) throw new Refusal(...STORE_REFUSALS.DB_FOREIGN_CONFLICT);
  return customer;
}

function text(name, value) {
  if (typeof value === 'string' && value !== '' && value.length <= 200 && value.isWellFormed()) return value;
  throw new Refusal(400, `${name} must be text of 1 to 200 characters.`);
}

function integer(name, value, least) {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new Refusal(400, `${name} must be a whole number from ${least}.`);
}

async function readJson(request) {
  // Browsers let any page send other types to a service on loopback without asking.
  if (!/^application\/json\b/i.test(request.headers['content-type'])) throw new Refusal(415, 'Send application/json.');
  const chunks = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw new Refusal(413, `The body may have ${MAX_BODY_BYTES} bytes.`);
  try {
    return JSON.parse(Buffer.concat(chunks)) ?? {};
  } catch {
    throw new Refusal(400, 'The body is not JSON.');
  }
}

/** Each gives a status and a body. */
const ROUTES = {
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

function route(store, request) {
  const [, path, search] = /^([^?]*)(.*)$/.exec(request.url);
  const id = /^\/customers\/([\w-]{1,64})/.exec(path)?.[1];
  const handle = ROUTES[`${request.method} ${id ? path.replace(`/customers/${id}`, '/customers/:id') : path}`];
  if (!handle || (!id && path !== '/customers')) {
    throw new Refusal(404, `The routes are ${Object.keys(ROUTES).join(', ')}.`);
  }
  return handle({ store, id, request, query: new URLSearchParams(search) });
}

async function answer(store, request) {
  try {
    return await route(store, request);
  } catch (error) {
    const refusal = error instanceof Refusal ? [error.status, error.message] : STORE_REFUSALS[error.code];
    if (!refusal) console.error(error);
    const [status, message] = refusal ?? [500, 'The request failed.'];
    return [status, { error: message }];
  }
}

export const requestListener = (store) => async (request, response) => {
  const [status, body] = await answer(store, request);
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
};
