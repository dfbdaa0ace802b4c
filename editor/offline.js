/* global self, caches, fetch */
// The service worker of the static site. The build fills in its version and its files.
const site = { version: '', files: [] };
const prefix = `pitchpatch ${self.registration.scope} `;
const cacheName = prefix + site.version;

self.addEventListener('install', (event) => {
  event.waitUntil(caches.open(cacheName).then((cache) => cache.addAll(site.files)));
  self.skipWaiting();
});

self.addEventListener('activate', (event) => {
  const isOld = (name) => name.startsWith(prefix) && name !== cacheName;
  event.waitUntil(caches.keys().then((names) => Promise.all(names.filter(isOld).map((name) => caches.delete(name)))));
});

// The network comes first, so that a new release is never hidden by an old copy.
self.addEventListener('fetch', (event) => {
  const stored = async (error) =>
    (await caches.match(event.request, { cacheName, ignoreSearch: true, ignoreVary: true })) ?? Promise.reject(error);
  if (event.request.method === 'GET') event.respondWith(fetch(event.request).catch(stored));
});
