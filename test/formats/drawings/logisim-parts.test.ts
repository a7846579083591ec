// Random parts of every kind, driven by ROMs, against Debian's Logisim 2.7.1. Each pin gets a tunnel where our reader
// puts it, so a pin in the wrong place is open in Logisim and the tables differ.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.ts';
import { times } from '../../../src/base/times.ts';
import { turned } from '../../../src/formats/drawings/sheet.ts';
import { XmlFile } from '../../../src/formats/drawings/xml.ts';
import { appearancesOf } from '../../../src/formats/logisim/appearance.ts';
import { Attributes, dialectOf } from '../../../src/formats/logisim/attributes.ts';
import { LOGIC_PARTS } from '../../../src/formats/logisim/logic-parts.ts';
import { MEMORY_PARTS } from '../../../src/formats/logisim/memory-parts.ts';
import { STATE_PARTS } from '../../../src/formats/logisim/state-parts.ts';
import { WIRING_PARTS } from '../../../src/formats/logisim/wiring-parts.ts';
import { scratch } from '../../support/cli.ts';
import { tool } from '../../support/environment.ts';
import { circ, circuit, comp, valuesOf } from './support.ts';

const JAR = '/usr/share/logisim/logisim.jar';
const PARTS = { ...WIRING_PARTS, ...LOGIC_PARTS, ...STATE_PARTS, ...MEMORY_PARTS };
const FACINGS = ['east', 'north', 'west', 'south'];
const LINES = 5;

const facing = FACINGS;
const [width, flag] = [
  [1, 2, 3, 5],
  [true, false],
];
const gate = { facing, width: [1, 2], size: [30, 50, 70], inputs: [2, 3, 4, 5, 6], negate0: flag, negate1: flag };
const plexer = { facing, select: [1, 2, 3], selloc: ['bl', 'tr'], enable: flag, disabled: ['Z', '0'] };
const edge = ['rising', 'falling'];
const level = [...edge, 'high', 'low'];

/** For each kind of part, the values that its settings may take. */
const KINDS = {
  'AND Gate': { ...gate, out: ['01', '0Z', 'Z1'] },
  'OR Gate': gate,
  'NAND Gate': gate,
  'NOR Gate': gate,
  'XOR Gate': { ...gate, xor: ['1', 'odd'] },
  'XNOR Gate': { ...gate, xor: ['1', 'odd'] },
  'Odd Parity': gate,
  'Even Parity': gate,
  'NOT Gate': { facing, width, size: [20, 30] },
  Buffer: { facing, width },
  'Controlled Buffer': { facing, width, control: ['left', 'right'] },
  'Controlled Inverter': { facing, width, control: ['left', 'right'], size: [20, 30] },
  Transistor: { facing, type: ['p', 'n'], gate: ['tl', 'br'] },
  'Transmission Gate': { facing, gate: ['tl', 'br'] },
  Splitter: {
    facing,
    appear: ['left', 'right', 'center', 'legacy'],
    fanout: [2, 3, 4],
    incoming: [4],
    bit0: [0, 1],
    bit2: [0, 1, 'none'],
    bit3: [0, 1],
  },
  'Bit Extender': { in_width: width, out_width: [2, 6], type: ['zero', 'one', 'sign', 'input'] },
  Multiplexer: { ...plexer, width },
  Demultiplexer: { ...plexer, width, tristate: flag },
  Decoder: { ...plexer, tristate: flag },
  'Priority Encoder': { facing, select: [1, 2, 3], disabled: ['Z', '0'] },
  BitSelector: { facing, width: [4, 7, 8], group: [1, 2, 3] },
  Adder: { width },
  Subtractor: { width },
  Multiplier: { width },
  Divider: { width },
  Negator: { width },
  Comparator: { width, mode: ['unsigned', 'twosComplement'] },
  Shifter: { width: [2, 4, 5, 8], shift: ['ll', 'lr', 'ar', 'rl', 'rr'] },
  BitAdder: { width, inputs: [1, 2, 3, 4, 5, 6] },
  BitFinder: { width: [2, 4, 5, 8], type: ['low1', 'high1', 'low0', 'high0'] },
  'D Flip-Flop': { trigger: level },
  'T Flip-Flop': { trigger: edge },
  'J-K Flip-Flop': { trigger: edge },
  'S-R Flip-Flop': { trigger: level },
  Register: { width, trigger: level },
  Counter: { width: [3], max: ['0x7', '0x5'], ongoal: ['wrap', 'stay', 'continue', 'load'], trigger: edge },
  'Shift Register': { width: [1, 2], length: [1, 3, 4], parallel: flag, trigger: edge },
  RAM: { addrWidth: [2], dataWidth: [3], bus: ['separate'] },
};

function attributesOf(xml) {
  const file = new XmlFile({ name: 'part', text: `<project source="2.7.1">${xml}</project>` }, 'project', 'Logisim');
  const element = file.root.children.find(({ name }) => name);
  return [element, new Attributes(file, element, dialectOf(file.root))];
}

/** A sub-circuit in the default look with pins on any sides. Each output copies an input. */
function subCircuit(name, random) {
  const count = 1 + random.below(4);
  const pins = times(count + 1 + random.below(4), (index) => ({
    anchor: { x: 100 * (1 + random.below(3)), y: 1000 - 40 * index },
    facing: random.below(4),
    isInput: index < count,
  }));
  const body = pins.map(
    ({ anchor: { x, y }, facing, isInput }, index) =>
      comp('Pin', x, y, { facing: FACINGS[facing], output: !isInput }) + comp('Tunnel', x, y, { label: index % count }),
  );
  const xml = circuit(name, ...body);
  const [{ points }] = appearancesOf(
    ...attributesOf(xml),
    pins.map((part) => ({ part, facing: part.facing })),
  );
  const turns = random.below(4);
  const placed = [...points].map(([{ isInput }, point], index) => ({
    ...turned(point, turns),
    name: `p${index}`,
    width: 1,
    role: isInput ? 'input' : 'output',
  }));
  return { xml, pins: placed, settings: { facing: FACINGS[turns] } };
}

function bench(random, copies) {
  const [parts, circuits, outputs] = [[], [], []];
  const tunnel = (label, x, y, width = 1) => parts.push(comp('Tunnel', x, y, { label, width }));
  const observe = (label, width, about = label) => {
    const y = 20 * outputs.push({ label, width, about });
    parts.push(comp('Pin', 10, y, { label, width, output: true }));
    tunnel(label, 10, y, width);
  };
  parts.push(comp('Clock', 100, 20, { label: 'tick' }), comp('Counter', 200, 100, { width: LINES, max: '0x1f' }));
  for (const [x, y] of [
    [100, 20],
    [180, 120],
  ])
    tunnel('clock', x, y);
  tunnel('count', 200, 100, LINES);
  tunnel('halt', 200, 110);
  for (const [label, bits] of [
    ['clock', 1],
    ['count', LINES],
    ['halt', 1],
  ])
    observe(label, bits);
  let [roms, slot] = [0, 0];
  const wire = (name, settings, pins, isSubCircuit) => {
    const [x, y] = [1000, 400 * ++slot];
    parts.push(comp(name, x, y, settings, isSubCircuit));
    for (const pin of pins) {
      const label = pin.name === 'CK' ? 'clock' : `n${slot}_${pin.name}`;
      const isInput = pin.role === 'input' || pin.name === 'stem';
      // These have a meaning when they are left open.
      if (pin.fallback !== undefined && random.below(3) === 0) continue;
      tunnel(label, x + pin.x, y + pin.y, pin.width);
      if (!isInput) observe(label, pin.width, `${name} ${JSON.stringify(settings)} ${pin.name}`);
      if (!isInput || pin.name === 'CK') continue;
      const isRare = ['CLR', 'SET'].includes(pin.name);
      // The first word is 0, so that nothing is stored while Logisim starts up.
      const word = (at) =>
        at === 0 && 'trigger' in settings ? 0 : isRare ? Number(random.below(8) === 0) : random.below(2 ** pin.width);
      const contents = `addr/data: ${LINES} ${pin.width}\n${times(2 ** LINES, (at) => word(at).toString(16)).join(' ')}\n`;
      parts.push(comp('ROM', 2000, 200 * ++roms, { addrWidth: LINES, dataWidth: pin.width, contents }));
      tunnel('count', 1860, 200 * roms, LINES);
      tunnel(label, 2000, 200 * roms, pin.width);
    }
  };
  for (const [name, choices] of Object.entries(KINDS))
    for (let copy = 0; copy < copies; copy++) {
      const settings = Object.fromEntries(Object.entries(choices).map(([key, values]) => [key, random.pick(values)]));
      wire(name, settings, PARTS[name](attributesOf(comp(name, 0, 0, settings))[1]).pins);
    }
  for (let copy = 0; copy < 4 * copies; copy++) {
    const { xml, pins, settings } = subCircuit(`sub${copy}`, random);
    circuits.push(xml);
    wire(`sub${copy}`, settings, pins, true);
  }
  return {
    text: circ('2.7.1', circuit('main', ...parts), ...circuits),
    outputs: outputs.filter(({ label }) => label !== 'halt'),
  };
}

test.skipIf(!tool('logisim') || !existsSync(JAR))('every part of version 2.7 behaves as in Logisim', async () => {
  const { text, outputs } = bench(new Random(Number(process.env.XLENS_SEED ?? 1)), 4);
  const options = ['-Djava.awt.headless=true', '-jar', JAR, scratch('parts.circ', text), '-tty', 'table'];
  const table = execFileSync('java', options, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] })
    .trim()
    .split('\n');
  expect(table.length).toBeGreaterThan(60);
  const ours = await valuesOf(
    { name: 'parts.circ', text, clocks: 'edges' },
    table.map((_, frame) => ({ tick: frame % 2 })),
    0,
  );
  const differences = new Map();
  for (const [frame, line] of table.entries())
    for (const [column, cell] of line.split('\t').entries()) {
      const { label, about } = outputs[column];
      const theirs = cell.replaceAll(' ', '').replace(/[xE]/g, 'X');
      if (ours[frame](label) !== theirs && !differences.has(about))
        differences.set(about, `${about} in frame ${frame}: ${ours[frame](label)}, not ${cell}`);
    }
  expect([...differences.values()]).toEqual([]);
});
