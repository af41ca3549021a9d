import { createDecipheriv, createECDH, hkdfSync, randomBytes, randomUUID } from 'node:crypto';
import { createServer, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { listenOnLoopback } from './loopback.js';

export interface Push {
  headers: Record<string, string>;
  bytes: number;
  message: any;
}

const derive = (secret: Buffer, salt: Buffer, info: Buffer | string, length: number) =>
  Buffer.from(hkdfSync('sha256', secret, salt, info, length));

/** One subscription, with the keys that a browser would keep. */
export class Browser {
  readonly pushes: Push[] = [];
  /** Gives a status, or nothing if it deals with the response itself. */
  respond: (response: ServerResponse) => number | void = () => 201;
  private readonly key = createECDH('prime256v1');
  private readonly auth = randomBytes(16);
  readonly subscription;

  constructor(endpoint: string) {
    const keys = {
      p256dh: this.key.generateKeys('base64url'),
      auth: this.auth.toString('base64url'),
    };
    this.subscription = { endpoint, expirationTime: null, keys };
  }

  get titles() {
    return this.pushes.map(({ message }) => message.title);
  }

  /** RFC 8291, apart from the library that the hub encrypts with. A push is one record. */
  decrypt(body: Buffer) {
    const [salt, senderKey, record] = [
      body.subarray(0, 16),
      body.subarray(21, 86),
      body.subarray(86),
    ];
    const info = Buffer.concat([
      Buffer.from('WebPush: info\0'),
      this.key.getPublicKey(),
      senderKey,
    ]);
    const secret = derive(this.key.computeSecret(senderKey), this.auth, info, 32);
    const decipher = createDecipheriv(
      'aes-128-gcm',
      derive(secret, salt, 'Content-Encoding: aes128gcm\0', 16),
      derive(secret, salt, 'Content-Encoding: nonce\0', 12),
    ).setAuthTag(record.subarray(-16));
    const padded = Buffer.concat([decipher.update(record.subarray(0, -16)), decipher.final()]);
    return JSON.parse(padded.subarray(0, padded.lastIndexOf(2)).toString());
  }
}

/** A push service on loopback that decrypts what it gets. */
export class PushService {
  origin = '';
  private readonly browsers = new Map<string, Browser>();

  private readonly server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => null);
    if (body === null) return;
    const browser = this.browsers.get(request.url!)!;
    const headers = request.headers as Record<string, string>;
    browser.pushes.push({ headers, bytes: body.length, message: browser.decrypt(body) });
    const status = browser.respond(response);
    if (status) response.writeHead(status).end();
  });

  /** Its path stands for the secret part of a real one. */
  browser() {
    const path = `/push/hush-${randomUUID()}`;
    this.browsers.set(path, new Browser(this.origin + path));
    return this.browsers.get(path)!;
  }

  async start() {
    this.origin = `http://127.0.0.1:${await listenOnLoopback(this.server)}`;
    return this;
  }

  stop() {
    this.server.close().closeAllConnections();
  }
}
