// An instance with a shared listener. The message "pause" halts the whole process until it is sent a line.
import { readSync } from 'node:fs';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { RowcastConnection } from '../../../dist/libs/nest/src/connection.js';
import { Listen, RowcastModule } from '../../../dist/libs/nest/src/index.js';

class Billing {
  async receive({ payload }) {
    // Halted in the middle of a renewal, it would hold the write lock and keep its rival out.
    await app.get(RowcastConnection).storage.monitor.writesSettled();
    console.log(payload);
    if (payload === 'pause') readSync(0, Buffer.alloc(1));
  }
}
Listen('orders', { name: 'billing', shared: true, leaseMs: 1500 })(Billing.prototype, 'receive');

class AppModule {}
const imports = [RowcastModule.forRoot(JSON.parse(process.argv[2]))];
Module({ imports, providers: [Billing] })(AppModule);

const print = (line) => console.log(String(line));
const app = await NestFactory.createApplicationContext(AppModule, {
  logger: { log() {}, warn: print, error: print },
});
console.log('started');
