// Loaded into a hub with --import. Notes each setting that it reads, and which values it would take.
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

const SAMPLES = [
  ...['0', '1', '1000', 'on', 'off', 'true', 'false', 'yes', 'no'],
  ...['1ms', '30s', '15m', '1.5h', '7d', '520w', 'forever', '64KiB', '1024MiB'],
  ...['127.0.0.1', '10.0.0.0/8,::1', 'loopback', 'https://a.example.com,https://b.example.com'],
  ...['admin@example.com', 'postgresql://user@host/database', 'Ops=member', 'x'.repeat(32)],
];

const { PROBE_REPORT, PROBE_VALUES } = process.env;
const alsoTry = JSON.parse(PROBE_VALUES);
const server = dirname(process.argv[1]);
const reader = readdirSync(server, { recursive: true }).find((it) => it.endsWith('env-reader.js'));
const { prototype } = (await import(pathToFileURL(join(server, reader)))).EnvReader;
const { text, parsed } = prototype;
const settings = {};

function note(name, accepts = () => true, allowed = '') {
  const key = `setting ${name}`;
  const asked = alsoTry[key] ?? [];
  // The text that says what is allowed holds the bounds and the choices.
  const values = new Set([...SAMPLES, ...(allowed.match(/\w+(\.\w+)*/g) ?? []), ...asked]);
  // Samples say nothing about a setting that takes any text.
  const isFreeText = SAMPLES.every(accepts);
  settings[key] ??= { offers: (isFreeText ? asked : [...values]).filter(accepts) };
  writeFileSync(PROBE_REPORT, JSON.stringify(settings));
}

prototype.text = function (name, ...rest) {
  note(name);
  return text.call(this, name, ...rest);
};

prototype.parsed = function (name, fallback, allowed, parse, ...rest) {
  note(name, (value) => parse(value) !== undefined, allowed);
  return parsed.call(this, name, fallback, allowed, parse, ...rest);
};
