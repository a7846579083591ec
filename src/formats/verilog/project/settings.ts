import { InputError, quoted } from '../../../base/errors.ts';

/** Defines written as `NAME` or `NAME=TEXT`. As in Icarus, the first form defines the macro as 1. */
export function parseDefines(entries: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    entries.map((entry) => {
      const [, name, text = '1'] = /^\s*([a-z_][\w$]*)\s*(?:=(.*))?$/is.exec(entry) ?? [];
      if (!name) throw new InputError(`A define is NAME or NAME=TEXT, not ${quoted(entry)}.`);
      return [name, text.trim()];
    }),
  );
}

/** Parameters written as `NAME=VALUE` or `TOP.NAME=VALUE`. */
export function parseParameters(entries: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    entries.map((entry) => {
      const [, name, value] = /^\s*((?:[a-z_][\w$]*\.)?[a-z_][\w$]*)\s*=\s*(\S.*)$/is.exec(entry) ?? [];
      if (!name) throw new InputError(`A parameter is set as NAME=VALUE, not ${quoted(entry)}.`);
      return [name, value.trim()];
    }),
  );
}
