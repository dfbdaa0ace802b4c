/** A thread keeps the streams of its latest search only, so that they stay within one memory bound. */
let latest: { search: string; cache: unknown } | undefined;

export function cacheOfSearch<Cache>(search: string, create: () => Cache): Cache {
  if (latest?.search !== search) latest = { search, cache: create() };
  return latest.cache as Cache;
}
