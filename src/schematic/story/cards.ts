import { chainWords } from '../../analyses/unknowns/story/driver.ts';
import type { Step, StepInput, Story } from '../../analyses/unknowns/story/story.ts';
import { counted } from '../../base/wording.ts';
import { bitOf, groupedNames } from '../../circuit/buses.ts';
import type { Loop, Netlist } from '../../circuit/netlist.ts';
import { loopOf } from '../../circuit/written.ts';
import { isOpenPin } from '../../formats/bench/open-pins.ts';
import { shortened, textWidth } from '../geometry.ts';
import { type Part, type Pin, partsToDraw } from '../parts.ts';
import { type Glyph, textSize } from '../symbols/glyph.ts';
import { glyphOf } from '../symbols/symbols.ts';

export const TEXT_SIZE = textSize();
/** The wire of a stub, and the gaps on both sides of its value. */
export const STUB_WIRE = 12;
export const STUB_GAP = 5;
/** A part with more pins than this has its side inputs grouped. */
const MOST_PINS = 6;
const LONGEST_STUB_NAME = 20;
/** More bits than this would be a longer label than the name. */
const MOST_STUB_BITS = 8;

/** What is drawn on one input pin: the wire from an earlier step, or a stub for one side input or for several. */
export interface Socket {
  readonly name: string;
  readonly inputs: readonly StepInput[];
  /** The step whose wire ends here. */
  readonly step?: number;
}

/** One step as a symbol with its stubs, which stand to the left of the glyph. */
export interface Card {
  readonly step: Step;
  readonly name: string;
  readonly glyph: Glyph;
  /** In the order of the glyph's leads. */
  readonly sockets: readonly Socket[];
  readonly stubWidth: number;
  /** Such as "frame 3", or "held in frames 1 to 120". */
  readonly heading: string;
}

export const isFolded = ({ kind }: Step): boolean => kind !== 'source' && kind !== 'gate' && kind !== 'cancel';

export const stubName = ({ name }: Socket): string => shortened(isOpenPin(name) ? 'open' : name, LONGEST_STUB_NAME);

/** The room for a stub's value. That of one X is wide enough for `X→1` and for a what-if value. */
export function stubValueWidth({ inputs }: Socket): number {
  if (inputs.length > 1) return inputs.length > MOST_STUB_BITS ? 0 : 10 * inputs.length;
  return inputs[0].netClass > 1 ? 30 : 9;
}

function headingOf(netlist: Netlist, { kind, event, since, frame, places }: Step, timed: boolean): string {
  const frames = `frames ${since + 1} to ${frame + 1}`;
  if (kind === 'held') return `held in ${frames}`;
  if (kind === 'loop') return `loops in ${frames}`;
  if (kind === 'shift') return `${places.length} flip-flops, ${frames}`;
  if (kind === 'buffers')
    return chainWords(
      netlist,
      places.map(({ net }) => net),
    );
  const what = { cancel: 'X cancels', source: event ?? 'source', gate: '' }[kind];
  const when = frame > since + 1 ? frames : timed ? `frame ${frame + 1}` : '';
  return [what, when].filter(Boolean).join(', ');
}

type Wired = Socket & { readonly pin?: string };

/** Joins the side inputs that are bits of one bus, and then all but the first few. */
function grouped(sides: readonly Wired[], most: number): Wired[] {
  const buses = new Map<string, Wired[]>();
  for (const side of sides) {
    const key = bitOf(side.name)?.bus ?? side.name;
    buses.set(key, [...(buses.get(key) ?? []), side]);
  }
  const joined = [...buses.values()].map((bits): Wired => {
    const sorted = bits.toSorted((a, b) => (bitOf(b.name)?.index ?? 0) - (bitOf(a.name)?.index ?? 0));
    const name = groupedNames(sorted.map((bit) => bit.name)).join(', ');
    return { name, inputs: sorted.flatMap((bit) => bit.inputs), pin: bits[0].pin?.replace(/\[?\d+\]?$/, '') };
  });
  if (joined.length <= most) return joined;
  const inputs = joined.slice(most - 1).flatMap((side) => side.inputs);
  return [...joined.slice(0, most - 1), { name: `${inputs.length} more`, inputs, pin: '' }];
}

/** The part that a step is drawn as, and what is on its pins. Where pins may move, the path takes an outer one. */
function partOf({ names }: Netlist, step: Step, driver: Part, onTop: boolean): { part: Part; sockets: Socket[] } {
  const wired = (input: StepInput, pin?: string): Wired => ({
    name: names[input.net],
    inputs: [input],
    step: input.step,
    pin,
  });
  const outputs = driver.outputs.filter((pin) => pin.net === names[step.net]);
  const inverted = new Set(
    step.kind === 'buffers' ? [] : driver.inputs.flatMap((pin) => (pin.inverted ? pin.net : [])),
  );
  const made = (symbol: Part['symbol'], sockets: Wired[], title?: string): { part: Part; sockets: Socket[] } => {
    const inputs = sockets.map(({ name, pin }): Pin => ({ net: name, name: pin, inverted: inverted.has(name) }));
    return { part: { ...driver, symbol, title, inputs, outputs }, sockets };
  };
  const isGate = /^(buf|not|n?and|n?or|xn?or|mux)$/.test(driver.symbol);
  if (step.inputs.length === 0)
    return made(isGate || driver.symbol === 'bus' ? 'box' : driver.symbol, [], driver.title);
  const free = new Set(step.inputs);
  const onPins = driver.inputs.flatMap((pin) => {
    const input = [...free].find(({ net }) => names[net] === pin.net);
    return input && free.delete(input) ? wired(input, pin.name) : [];
  });
  const folded = isFolded(step);
  const all = folded
    ? step.inputs.map((input) => wired(input, ''))
    : [...onPins, ...[...free].map((input) => wired(input, ''))];
  const whole = free.size === 0 && all.length === driver.inputs.length;
  const isFixed = ['mux', 'tristate', 'bus'].includes(driver.symbol);
  if (!folded && isFixed && whole && all.length <= MOST_PINS) return made(driver.symbol, all, driver.title);
  const [first, ...further] = all.filter((one) => one.step !== undefined).sort((a, b) => (a.step ?? 0) - (b.step ?? 0));
  const others = all.filter((one) => one.step === undefined);
  const sides = all.length > MOST_PINS ? grouped(others, MOST_PINS - 2) : others;
  const sockets = !first
    ? sides
    : isGate && !onTop && further.length === 0
      ? [...sides, first]
      : [first, ...sides, ...further];
  if (step.kind === 'buffers') return made(step.relation === 'inverse' ? 'not' : 'buf', sockets);
  if (folded) return driver.symbol === 'flip-flop' ? made('flip-flop', sockets) : made('box', sockets, driver.title);
  return made(isFixed || (isGate && !whole) ? 'box' : driver.symbol, sockets, driver.title);
}

const loopPart = (net: string, { nets }: Loop): Part => ({
  id: net,
  symbol: 'box',
  title: `loop of ${counted(nets.length, 'gate')}`,
  inputs: [],
  outputs: [{ net, name: '' }],
});

/** `timed` says whether the test has several frames. */
export function cardsOf(netlist: Netlist, { steps }: Story, timed: boolean): Card[] {
  const parts = partsToDraw(netlist, { window: new Set(steps.map(({ net }) => net)) });
  const drivers = new Map(parts.flatMap((part) => part.outputs.map(({ net }) => [net, part] as const)));
  const lettering = { size: TEXT_SIZE, unlabelled: new Set<string>() };
  let onTop = false;
  return steps.map((step, index) => {
    const name = netlist.names[step.net];
    // Taking the upper and the lower pin in turn keeps the path level.
    if (step.inputs.length > 1) onTop = !onTop;
    const loop = loopOf(netlist, step.net);
    const source: Part | undefined = step.event && {
      id: name,
      symbol: `x-${step.event}`,
      inputs: [],
      outputs: [{ net: name }],
    };
    const driver = source ?? (loop ? loopPart(name, loop) : (drivers.get(name) as Part));
    const { part, sockets } = partOf(netlist, source ? { ...step, inputs: [] } : step, driver, onTop);
    const widths = sockets
      .filter((socket) => socket.step === undefined)
      .map((socket) => textWidth(stubName(socket), TEXT_SIZE - 1) + stubValueWidth(socket) + 2 * STUB_GAP + STUB_WIRE);
    const before = steps[step.inputs.find((input) => input.step !== undefined)?.step ?? index];
    const heading = headingOf(netlist, step, timed && (before === step || before.frame !== step.frame));
    return { step, name, glyph: glyphOf(part, lettering), sockets, stubWidth: Math.max(0, ...widths), heading };
  });
}
