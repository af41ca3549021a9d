import type { HttpClient, Request } from '../load/http-client.js';
import { inFlight, times } from '../load/in-flight.js';

export const BATCH_SIZE = 1000;

export interface User {
  id: string;
  token: string;
}

export function dataOf(response: string): unknown {
  return (JSON.parse(response) as { data: unknown }).data;
}

/** The REST calls that set a workload up. They go as the admin unless given another token. */
export class RowcastApi {
  private usersCreated = 0;

  private constructor(
    readonly http: HttpClient,
    private readonly adminToken: string,
  ) {}

  static async login(http: HttpClient, admin: object): Promise<RowcastApi> {
    const body = JSON.stringify(admin);
    const response = await http.send({ method: 'POST', path: '/api/auth/login', body });
    return new RowcastApi(http, (dataOf(response) as { token: string }).token);
  }

  async call<T>(
    method: Request['method'],
    path: string,
    body?: object,
    token = this.adminToken,
  ): Promise<T> {
    return dataOf(await this.http.send({ method, path, token, body: JSON.stringify(body) })) as T;
  }

  async createKey(): Promise<string> {
    const publisher = { name: 'publisher', role: 'member' };
    return (await this.call<{ key: string }>('POST', '/api/keys', publisher)).key;
  }

  async createUser(): Promise<User> {
    const email = `user-${this.usersCreated++}@example.com`;
    const { id } = await this.call<{ id: string }>('POST', '/api/users', { email });
    const { token } = await this.call<{ token: string }>('POST', '/api/auth/token', { user: id });
    return { id, token };
  }

  async createUsers(count: number): Promise<User[]> {
    const users: User[] = [];
    await inFlight(64, times(count), async () => users.push(await this.createUser()));
    return users;
  }

  /** Stores notifications, each given as JSON text, through the batch route. */
  async publishAll(notifications: string[], token = this.adminToken): Promise<void> {
    for (let from = 0; from < notifications.length; from += BATCH_SIZE) {
      const body = `{"notifications":[${notifications.slice(from, from + BATCH_SIZE).join()}]}`;
      await this.http.send({ method: 'POST', path: '/api/notifications/batch', token, body });
    }
  }
}
