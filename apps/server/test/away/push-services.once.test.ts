import { expect, test } from 'vitest';
import { isPushEndpoint } from '../../src/features/outbox/push/push-services.js';

test.each([
  ['https://fcm.googleapis.com/wp/abc', true],
  ['https://FCM.googleapis.com:443/fcm/send/abc', true],
  ['https://updates.push.services.mozilla.com/wpush/v2/abc', true],
  ['https://web.push.apple.com/abc', true],
  ['https://wns2-par02p.notify.windows.com/w/?token=abc', true],
  ['http://push.example.com:8080/abc', true],
  ['http://fcm.googleapis.com/wp/abc', false],
  ['https://fcm.googleapis.com:8443/wp/abc', false],
  ['https://storage.googleapis.com/abc', false],
  ['https://fcm.googleapis.com.example.com/abc', false],
  ['https://fcm.googleapis.com@example.com/abc', false],
  ['https://example.com/fcm.googleapis.com', false],
  ['https://example.com\\.push.apple.com/abc', false],
  ['https://notpush.apple.com/abc', false],
  ['ftp://push.example.com/abc', false],
  ['http://127.0.0.1/abc', false],
])('%s is an endpoint: %s', (endpoint, expected) => {
  expect(isPushEndpoint(endpoint, ['push.example.com'])).toBe(expected);
});
