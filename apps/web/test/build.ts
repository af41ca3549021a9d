import { ensureBuilt, ensureBundled } from '#testing/build';

export default async function setup() {
  ensureBuilt();
  await ensureBundled();
}
