// Part of the service worker. A tab loads its views and workers only when it needs them, by names that hold a hash of
// their content. Once a newer release has taken over, neither the host nor the precache has those of an older tab.

const EARLIER = `earlier-releases-${self.registration.scope}`;
const isHashed = ({ url }) => url.startsWith(`${self.registration.scope}assets/`);

async function keepPresentRelease() {
  if (!self.registration.active) return;
  const name = (await caches.keys()).find((own) => own.includes('precache') && own.endsWith(self.registration.scope));
  const [present, earlier] = await Promise.all([caches.open(name), caches.open(EARLIER)]);
  for (const request of (await present.keys()).filter(isHashed))
    await earlier.put(request.url.split('?')[0], await present.match(request));
}

async function forgetUnlessNeeded() {
  const tabs = await self.clients.matchAll({ includeUncontrolled: true });
  const { installing, waiting, scope } = self.registration;
  if (!installing && !waiting && !tabs.some(({ url }) => url.startsWith(scope))) await caches.delete(EARLIER);
}

// A full disk must not keep the newer release out.
self.addEventListener('install', (event) => event.waitUntil(keepPresentRelease().catch(() => {})));
self.addEventListener('fetch', (event) => {
  if (event.request.mode === 'navigate') event.waitUntil(forgetUnlessNeeded());
});
