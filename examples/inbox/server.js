// An application's backend, as far as the bell needs one. docs/embedding.md says how to run it.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const { ROWCAST_URL = 'http://127.0.0.1:3000', ROWCAST_TOKEN, PORT = 4000 } = process.env;

/** A real application takes this from its own session. */
const CUSTOMER = 'customer-42';

async function hub(method, path, body) {
  const headers = { authorization: `Bearer ${ROWCAST_TOKEN}` };
  const response = await fetch(ROWCAST_URL + path, { method, headers, body: JSON.stringify(body) });
  const { data, error } = await response.json();
  if (!response.ok) throw new Error(error);
  return data;
}

const routes = {
  'GET /token': async () => {
    const user = await hub('PUT', `/api/users/external/${CUSTOMER}`, { role: 'guest' });
    const { token } = await hub('POST', '/api/auth/token', { user: user.id });
    return ['application/json', JSON.stringify({ token })];
  },
  'POST /order': async () => {
    const news = { title: 'Your order has shipped', type: 'success', url: '/#orders' };
    await hub('POST', '/api/notifications', { recipient: CUSTOMER, ...news });
  },
  'GET /': () => ['text/html', file('index.html').replaceAll('http://127.0.0.1:3000', ROWCAST_URL)],
  'GET /style.css': () => ['text/css', file('style.css')],
};

const file = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const { origin } = new URL(ROWCAST_URL);
const POLICY = `default-src 'none'; style-src 'self'; script-src ${origin}; connect-src 'self' ${origin} ${origin.replace('http', 'ws')}; require-trusted-types-for 'script'`;

createServer(async ({ method, url }, response) => {
  const route = routes[`${method} ${url}`];
  try {
    const [type = 'text/plain', body] = (await route?.()) ?? [];
    const headers = { 'content-type': type, 'content-security-policy': POLICY };
    response.writeHead(route ? (body ? 200 : 204) : 404, headers).end(body);
  } catch (error) {
    console.error(error.message);
    response.writeHead(502).end();
  }
}).listen(PORT, '127.0.0.1', () => console.log(`Open http://127.0.0.1:${PORT}`));
