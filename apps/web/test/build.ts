import { ensureBuilt } from '#testing/build';

export default () => ensureBuilt();
