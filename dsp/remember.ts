const MOST_REMEMBERED = 8;

/** Keeps the last few results of a costly design, since planning and every pass ask again. Nobody may change them. */
export function remembered<Settings extends (number | string)[], Design>(
  design: (...settings: Settings) => Design,
): (...settings: Settings) => Design {
  const known = new Map<string, Design>();
  return (...settings) => {
    const key = settings.join();
    const result = known.get(key) ?? design(...settings);
    known.delete(key);
    if (known.set(key, result).size > MOST_REMEMBERED) known.delete([...known.keys()][0]);
    return result;
  };
}
