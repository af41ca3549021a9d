import { Rowcast } from 'rowcast-client';
import { hasProviderSession, providerToken } from '@/features/auth/provider';
import { windowToken } from '@/features/auth/window-token';
import { HUB_URL } from './base-path';

/** Signing in or out reloads the page, so one client serves for as long as the page lives. */
export const hub = new Rowcast({
  url: HUB_URL,
  token: hasProviderSession() ? providerToken : windowToken,
  // The page says "Live", so it must soon notice when it is not.
  timing: { heartbeatMs: 3000 },
});
