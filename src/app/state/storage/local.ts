import { warnOfStorage } from './autosave.ts';

/** What storage refused, by key. */
export const refusedLocal = new Map<string, unknown>();

/** A small preference or record from this browser; `undefined` where there is none or storage is blocked. */
export function readLocal(key: string): unknown {
  if (refusedLocal.has(key)) return refusedLocal.get(key);
  try {
    return JSON.parse(localStorage.getItem(`xlens.${key}`) ?? '');
  } catch {
    return undefined;
  }
}

export function writeLocal(key: string, value: unknown): void {
  try {
    localStorage.setItem(`xlens.${key}`, JSON.stringify(value));
    refusedLocal.delete(key);
  } catch {
    refusedLocal.set(key, JSON.parse(JSON.stringify(value ?? null)));
    warnOfStorage();
  }
}

/** The keys of the records that start with `prefix`, without it. */
export function localKeys(prefix: string): string[] {
  const keys = new Set(refusedLocal.keys());
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith('xlens.')) keys.add(key.slice('xlens.'.length));
  } catch {
    // Storage is blocked, so there is only what it refused.
  }
  return [...keys].flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : [])).sort();
}
