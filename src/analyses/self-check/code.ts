import { InputError, quoted, suggestion } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { positionsOf } from '../../circuit/lookup.ts';

/** One condition on some ports, which are given by position. */
export type Check =
  /** The number of 1s is `total`, modulo 2. */
  | { readonly kind: 'parity'; readonly ports: readonly number[]; readonly total: number }
  /** The weights of the ports that are 1 add up to `total`. A port weighs 2 to the power of its `shifts`. */
  | {
      readonly kind: 'sum';
      readonly ports: readonly number[];
      readonly shifts: readonly number[];
      readonly total: number;
    }
  /** The circuit's own checker: an error output that is 0, or two rails that differ. Its ports carry no data. */
  | { readonly kind: 'checker'; readonly ports: readonly number[] };

/** A code word meets every check. A port that no check reads is free, and so unprotected. */
export type Code = readonly Check[];

export const CODE_NAMES = ['even-parity', 'odd-parity', 'two-rail', 'berger', 'm-of-n', 'checker'];

/** The ports that are the circuit's own checker. */
export const checkerPorts = (code: Code): number[] =>
  code.flatMap(({ kind, ports }) => (kind === 'checker' ? ports : []));

/** The ports whose corruption matters, out of `count`. */
export function dataPorts(code: Code, count: number): number[] {
  const checker = new Set(checkerPorts(code));
  return Array.from({ length: count }, (_, port) => port).filter((port) => !checker.has(port));
}

/** Reads `NAME` or `NAME:a,b;c,d`, where each list is checked by itself. Without lists, a code covers all of `names`. */
export function readCode(text: string, names: readonly string[], what: 'input' | 'output'): Code {
  const [, name, rest = ''] = /^\s*([^:]*?)\s*(?::(.*))?$/s.exec(text) as RegExpExecArray;
  const fail = (reason: string): never => {
    throw new InputError(`The ${what} code ${quoted(name)} does not fit: ${reason}.`);
  };
  const ofN = /^(\d+)-of-(\d+)$/.exec(name);
  if (name === 'm-of-n') fail('give the numbers, as in 2-of-4');
  if (!ofN && !CODE_NAMES.includes(name))
    throw new InputError(
      `There is no code ${quoted(name)}.${suggestion(name, CODE_NAMES) || ` There are ${CODE_NAMES.join(', ')}.`}`,
    );
  const lists = rest
    .split(';')
    .map((list) => list.split(',').flatMap((item) => item.trim() || []))
    .filter((list) => list.length > 0)
    .map((list) => positionsOf(list, names, what));
  if (names.length === 0) fail(`the circuit has no ${what}s`);
  if (name === 'checker' && what === 'input') fail('a checker has only outputs');
  if (name === 'checker' && lists.length === 0) fail('name its outputs, as in checker:error or checker:z0,z1');

  const checksOf = (ports: number[]): Check[] => {
    const found = counted(ports.length, what);
    const repeated = ports.find((port, i) => ports.indexOf(port) !== i);
    if (repeated !== undefined) fail(`one list has ${quoted(names[repeated])} twice`);
    if (ofN) {
      const [m, n] = [Number(ofN[1]), Number(ofN[2])];
      if (m > n) fail(`${n} bits cannot hold ${m} ones`);
      if (n !== ports.length) fail(`it needs ${counted(n, what)}, not ${ports.length}`);
      return [{ kind: 'sum', ports, shifts: ports.map(() => 0), total: m }];
    }
    if (name === 'berger') return [berger(ports) ?? fail(`no number of data bits and their check bits makes ${found}`)];
    if (name === 'checker')
      return ports.length > 2
        ? fail(`a checker has one error output or two rails, not ${found}`)
        : [{ kind: name, ports }];
    if (name !== 'two-rail') return [{ kind: 'parity', ports, total: name === 'odd-parity' ? 1 : 0 }];
    if (ports.length % 2 === 1) fail(`${found} cannot form pairs`);
    return ports.flatMap((port, i) => (i % 2 === 1 ? [{ kind: 'parity', ports: [ports[i - 1], port], total: 1 }] : []));
  };
  const code = (lists.length > 0 ? lists : [[...names.keys()]]).flatMap(checksOf);
  if (dataPorts(code, names.length).length === 0) fail('no output is left for data');
  return code;
}

/** The last ports count the 0s among the data bits, highest bit first: so the 1s and that count add up to the width. */
function berger(ports: readonly number[]): Check | undefined {
  const width = ports.findIndex((_, data) => data + 32 - Math.clz32(data) === ports.length);
  if (width < 1) return undefined;
  return { kind: 'sum', ports, shifts: ports.map((_, i) => (i < width ? 0 : ports.length - 1 - i)), total: width };
}
