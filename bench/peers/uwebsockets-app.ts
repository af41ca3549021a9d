// A uWebSockets.js server: a posted message is published to its topic, which gathers the writes.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { LOOPBACK } from '../host/ports.js';
import { CHANNEL } from '../load/message.js';

// What this uses of the library, which is not installed when the types are checked.
interface Response {
  onAborted(handler: () => void): void;
  onData(handler: (chunk: ArrayBuffer, isLast: boolean) => void): void;
  end(body: string): void;
}
interface Behaviour {
  maxBackpressure: number;
  open(socket: { subscribe(topic: string): void }): void;
}
interface App {
  ws(path: string, behaviour: Behaviour): void;
  post(path: string, handler: (response: Response) => void): void;
  publish(topic: string, message: Buffer, isBinary: boolean): void;
  listen(host: string, port: number, listening: () => void): void;
}

const [port, library = ''] = process.argv.slice(2);

// The package's own entry would fall back to Node's HTTP server without a word.
const { platform, arch, versions } = process;
const addon = join(library, 'binaries', `uws_${platform}_${arch}_${versions.modules}.node`);
const app = (createRequire(import.meta.url)(addon) as { App(): App }).App();

// By default it drops messages for a socket that is 64 KB behind.
app.ws('/subscribe', { maxBackpressure: 0, open: (socket) => socket.subscribe(CHANNEL) });

app.post('/publish', (response) => {
  const chunks: Buffer[] = [];
  response.onAborted(() => undefined);
  response.onData((chunk, isLast) => {
    // The library takes a chunk's memory back when this returns.
    chunks.push(Buffer.from(chunk.slice(0)));
    if (!isLast) return;
    app.publish(CHANNEL, Buffer.concat(chunks), false);
    response.end('{"success":true}');
  });
});

app.listen(LOOPBACK, Number(port), () => undefined);
