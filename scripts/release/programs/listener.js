// An application with a named listener. It prints what it hears, and stops after the payload UNTIL.
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Listen, RowcastModule } from 'rowcast/nest';

const { DATABASE_PATH: databasePath, DATABASE_URL: databaseUrl, UNTIL } = process.env;
let finish;
const finished = new Promise((resolve) => (finish = resolve));

class Shipping {
  ship({ payload }) {
    console.log(payload);
    if (payload === UNTIL) finish();
  }
}
const method = Object.getOwnPropertyDescriptor(Shipping.prototype, 'ship');
Listen('shipping', { name: 'shipping' })(Shipping.prototype, 'ship', method);

class App {}
const imports = [RowcastModule.forRoot({ databasePath, databaseUrl })];
Module({ imports, providers: [Shipping] })(App);

const app = await NestFactory.createApplicationContext(App, { logger: ['error', 'warn'] });
console.log('started');
const keepAlive = setInterval(() => {}, 1000);
await finished;
await app.close();
clearInterval(keepAlive);
