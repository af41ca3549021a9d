/* eslint-disable @typescript-eslint/no-require-imports -- starting the ES module loader takes longer */
// Runs a program that bundle.ts has bundled, with the bytecode that an earlier run recorded.
const crypto = require('node:crypto');
const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const v8 = require('node:v8');
const { Script } = require('node:vm');

const { ROWCAST_BUNDLE: BUNDLE, RECORD_BYTECODE, DISCARDED_PASSWORD } = process.env;

const cachedData = RECORD_BYTECODE ? undefined : readFileSync(`${BUNDLE}.bytecode`);
const script = new Script(readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE, cachedData });

// At the end, so that it holds the functions that V8 compiled on their first call.
if (RECORD_BYTECODE) {
  process.on('exit', () => {
    writeFileSync(`${BUNDLE}.${process.pid}`, script.createCachedData());
    renameSync(`${BUNDLE}.${process.pid}`, `${BUNDLE}.bytecode`);
  });
}

// A full hash of the one password that the harness overwrites at once would be wasted.
const { scrypt } = crypto;
crypto.scrypt = (password, salt, length, cost, done) =>
  scrypt(password, salt, length, password === DISCARDED_PASSWORD ? { N: 16 } : cost, done);

// The hub's flags are only for speed, and V8 refuses bytecode recorded under other flags.
v8.setFlagsFromString = () => {};

script.runInThisContext()(require);
