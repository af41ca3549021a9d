// Measures the live feed in Chromium while 1,000 notifications a second arrive for a minute.
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { executablePath } from './chromium.js';
import { throwawayHub } from './throwaway-hub.js';

const [BATCH, EVERY_MS, BATCHES_A_ROUND, ROUNDS] = [50, 50, 300, 4];
const LOGIN = { email: 'admin@example.com', password: 'password123' };

const hub = throwawayHub({ PORT: '0', ADMIN_PASSWORD: LOGIN.password });
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ baseURL: await hub.url });
const signIn = await page.request.post('/api/auth/login', { data: LOGIN });
const headers = { authorization: `Bearer ${(await signIn.json()).data.token}` };
await page.goto('/');
await page.getByText('Waiting for the first notification').waitFor();
await page.evaluate(() => {
  globalThis.longestTask = 0;
  new PerformanceObserver((tasks) => {
    const durations = tasks.getEntries().map(({ duration }) => duration);
    globalThis.longestTask = Math.max(globalThis.longestTask, ...durations);
  }).observe({ type: 'longtask' });
});
const devtools = await page.context().newCDPSession(page);
await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });

async function metric(wanted) {
  const { metrics } = await devtools.send('Performance.getMetrics');
  return metrics.find(({ name }) => name === wanted).value;
}

let sent = 0;
async function publishBatch() {
  const draft = () => ({ channel: 'flood', title: `No. ${++sent}`, message: 'x'.repeat(120) });
  const body = JSON.stringify({ notifications: Array.from({ length: BATCH }, draft) });
  const response = await fetch(`${await hub.url}/api/notifications/batch`, {
    method: 'POST',
    headers,
    body,
  });
  const { success, error } = await response.json();
  if (!success) throw new Error(error);
}

const rounds = [];
while (rounds.length < ROUNDS) {
  const [start, busyBefore] = [Date.now(), await metric('TaskDuration')];
  const batches = Array.from({ length: BATCHES_A_ROUND }, (_, index) =>
    sleep(index * EVERY_MS).then(publishBatch),
  );
  await Promise.all(batches);
  await page.getByText(`No. ${sent}`, { exact: true }).waitFor();
  const seconds = (Date.now() - start) / 1000;
  const busy = ((await metric('TaskDuration')) - busyBefore) / seconds;
  const longest = await page.evaluate(() => globalThis.longestTask);
  await devtools.send('HeapProfiler.collectGarbage');
  await page.evaluate(() => (globalThis.longestTask = 0));
  rounds.push({
    shown: sent,
    seconds,
    'main thread busy, %': Math.round(100 * busy),
    'longest task over 50 ms': longest,
    'heap, MB': +((await metric('JSHeapUsedSize')) / 1e6).toFixed(1),
  });
}
console.table(rounds);
await browser.close();
await hub.stop();
