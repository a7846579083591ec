import type { CellText, StateText } from '../describe.ts';
import type { Group } from './parser.ts';

const namesIn = (text = ''): string[] => text.match(/[a-z_][\w.[\]]*/gi) ?? [];

/**
 * An integrated clock gate. Its latch is left to elaboration, which knows it by `gatedClock`, so the function reads the
 * latch's data in its place. Only where the library gives no function do the roles of the pins say what it is.
 */
export function asClockGate(cell: Group, text: CellText, pinWith: (role: string) => string | undefined): CellText {
  const style = cell.attributes.get('clock_gating_integrated_cell');
  const [clock, enable, test, output] = ['clock', 'enable', 'test', 'out'].map(pinWith);
  if (style === undefined || !clock || !output) return text;
  const { inputs = [], states = [] } = text;
  const known = [...inputs, ...states.flatMap(({ names }) => names)];
  const given = text.outputs.find(({ name }) => name === output)?.value;
  if (given !== undefined && namesIn(given).every((name) => known.includes(name))) {
    const [latch] = states;
    const isPlain = states.length === 1 && isEnableLatch(latch, clock);
    const outputs = isPlain && text.outputs.map((pin) => ({ ...pin, value: throughLatch(pin.value, latch) }));
    return outputs ? { inputs, outputs, gatedClock: clock } : text;
  }
  if (!enable || style.startsWith('ff') || style.startsWith('flip')) return text;
  const level = (pin: string): string => (/^(EN?|TE|SE)_?[NB]$/.test(pin) && pin !== 'EN' ? `!${pin}` : pin);
  const data = states.find(({ isLatch }) => isLatch)?.data;
  const byRoles = [enable, test].flatMap((pin) => (pin ? level(pin) : [])).join('|');
  const on = data !== undefined && !test && !style.includes('negedge') ? data : byRoles;
  const value = style.includes('negedge') ? `${clock}|!(${on})` : `${clock}&(${on})`;
  const outputs = text.outputs.map(({ name }) => (name === output ? { name, value } : { name }));
  return { inputs, outputs, gatedClock: style.startsWith('none') ? undefined : clock };
}

const isEnableLatch = ({ isLatch, clock: gate, data, clear, preset }: StateText, clock: string): boolean =>
  isLatch && data !== undefined && !clear && !preset && `${[...new Set(namesIn(gate))]}` === clock;

const throughLatch = (value: string | undefined, { names, data }: StateText): string | undefined =>
  value?.replace(/[\w.[\]]+/g, (name) => (name === names[0] ? `(${data})` : name === names[1] ? `(!(${data}))` : name));
