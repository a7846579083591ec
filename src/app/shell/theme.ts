import { readLocal, writeLocal } from '../state/storage/local.ts';

/** Until the user chooses, the system does. */
export function restoreTheme(): void {
  const theme = readLocal('theme');
  if (theme === 'light' || theme === 'dark') document.documentElement.dataset.theme = theme;
}

export function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = dark ? 'light' : 'dark';
  writeLocal('theme', dataset.theme);
}
