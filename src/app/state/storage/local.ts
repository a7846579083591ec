import { warnOfStorage } from './autosave.ts';

/** A small preference or record from this browser; `undefined` where there is none or storage is blocked. */
export function readLocal(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`xlens.${key}`) ?? '');
  } catch {
    return undefined;
  }
}

export function writeLocal(key: string, value: unknown): void {
  try {
    localStorage.setItem(`xlens.${key}`, JSON.stringify(value));
  } catch {
    warnOfStorage();
  }
}
