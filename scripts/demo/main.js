// `npm run demo`: two replicas on a throwaway database, with a logistics company at work on them.
import { setTimeout as sleep } from 'node:timers/promises';
import { throwawayHub } from '../throwaway-hub.js';
import { ADMIN, foundCompany, foundSecondOrg, PASSWORD, SECOND_ORG } from './company.js';
import { openDevices } from './devices.js';
import { setUpOnCall } from './on-call.js';
import { askForApproval, parcelMover } from './parcels.js';

const hub = throwawayHub(
  {
    PORT: process.env.PORT,
    ADMIN_EMAIL: ADMIN,
    ADMIN_PASSWORD: PASSWORD,
    REGISTRATION: 'open',
    OUTBOUND_ALLOW: '127.0.0.1',
  },
  ['--replicas', '2'],
);
let stopping = false;
function stop() {
  stopping = true;
  void hub.stop();
}
process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop);
void hub.exited.then(() => process.exit(process.exitCode ?? (stopping ? 0 : 1)));

async function repeat(averageMs, step) {
  for (;;) {
    await sleep(averageMs * (0.3 + 1.4 * Math.random()));
    await step().catch((error) => stopping || console.error(error.message));
  }
}

try {
  const url = await hub.url;
  const { admin, dispatcher, scanners } = await foundCompany(url);
  const courier = await foundSecondOrg(url, admin);

  const moveParcel = parcelMover(scanners);

  const unloadTruck = async () => {
    for (let parcel = 0; parcel < 12; parcel++) await moveParcel();
  };

  await unloadTruck();
  const drift = await openDevices(hub.database);
  await unloadTruck();
  await admin.request('POST', '/api/inbox/bulk', { body: { action: 'read', all: true } });
  await askForApproval(dispatcher);
  const raiseAlarm = await setUpOnCall(admin);
  await raiseAlarm();

  void repeat(1500, moveParcel);
  void repeat(45_000, unloadTruck);
  void repeat(9000, drift);
  void repeat(120_000, () => askForApproval(dispatcher));
  void repeat(240_000, raiseAlarm);
  void repeat(6000, courier);

  console.log(`
The demo is running on two replicas: ${url}

  ${ADMIN} / ${PASSWORD}
  dispatcher@example.com (member), driver@example.com (viewer), and
  ${SECOND_ORG.admin} (the org "${SECOND_ORG.slug}") have the same password.

Raise an alert with plain SQL:
  sqlite3 -cmd '.timeout 5000' ${hub.database} "UPDATE devices SET celsius = 12 WHERE name = 'freezer-1'"

The admin's inbox has an alarm on #on-call. Until it is read, it escalates by webhook, as is printed here.

Ctrl+C stops it and deletes the database.`);
} catch (error) {
  if (!stopping) {
    console.error(`The demo could not start: ${error.message}`);
    process.exitCode = 1;
  }
  stop();
}
