// Shows pushes and opens their links. It caches nothing: the console is of no use without its hub.
// Its addresses are relative, so it works under any path.
const INBOX = new URL('inbox', self.registration.scope).href;

function messageOf(data) {
  try {
    return { ...data.json() };
  } catch {
    return { body: data?.text() };
  }
}

async function open(url) {
  const windows = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  const showing = windows.find((it) => it.url === url);
  await (showing ? showing.focus() : self.clients.openWindow(url));
}

self.addEventListener('install', () => self.skipWaiting());

// A browser ends the subscription of a site whose pushes show nothing, so even an unreadable one does.
self.addEventListener('push', (event) => {
  const { title, body, url, tag, priority } = messageOf(event.data);
  event.waitUntil(
    self.registration.showNotification(title || 'Rowcast', {
      body,
      tag,
      icon: 'icon-192.png',
      data: { url: /^https?:\/\//i.test(url) ? url : INBOX },
      renotify: Boolean(tag),
      requireInteraction: priority === 'critical',
    }),
  );
});

self.addEventListener('notificationclick', (event) => {
  event.notification.close();
  event.waitUntil(open(event.notification.data.url));
});
