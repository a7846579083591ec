import type { CellText, StateText } from './describe.ts';

// Each family's names follow a scheme, so the tables are rules. Tests compare them with the Liberty files.

type Rule = readonly [RegExp, (...groups: string[]) => CellText];

/** `Y=A&B S=A^B`; a tri-state output ends in `/` and the condition under which it floats. */
function logic(text: string): CellText {
  const outputs = text.split(' ').map((output) => output.split(/[=/]/));
  return { outputs: outputs.map(([name, value, off]) => ({ name, value, off })) };
}

function stored(state: Omit<StateText, 'names'>, outputs: string, scannable = false): CellText {
  return { ...logic(outputs), states: [{ ...state, names: ['IQ', 'IQN'] }], scannable };
}

const NOTHING: CellText = { outputs: [] };
const choice = (select: string, low: string, high: string): string => `(!${select}&${low}|${select}&${high})`;
const inverted = (invert: unknown, text: string): string => (invert ? `!(${text})` : text);
const count = <T>(length: number | string, item: (index: number) => T): T[] =>
  Array.from({ length: Number(length) }, (_, i) => item(i));
const SIGNS: Readonly<Record<string, string>> = { and: '&', nand: '&', or: '|', nor: '|', xor: '^', xnor: '^' };
const gate = (kind: string, pins: readonly string[]): string =>
  inverted(/^x?n/i.test(kind), pins.join(SIGNS[kind.toLowerCase()]));
const andOr = (andFirst: boolean, groups: readonly (readonly string[])[]): string =>
  groups.map((pins) => `(${pins.join(andFirst ? '&' : '|')})`).join(andFirst ? '|' : '&');

/** The latch inside is open during the whole frame, so it holds no state. */
const clockGate = (output: string, clock: string, enable: string): CellText => ({
  ...logic(`${output}=${clock}&(${enable})`),
  gatedClock: clock,
});

const NANGATE: readonly Rule[] = [
  [
    /^(N?AND|N?OR)([2-4])$/,
    (kind, n) =>
      logic(
        `ZN=${gate(
          kind,
          count(n, (i) => `A${i + 1}`),
        )}`,
      ),
  ],
  [
    /^(AOI|OAI)(21|22|33|211|221|222)$/,
    (kind, sizes) => {
      const groups = [...sizes]
        .reverse()
        .map((size, at) => count(size, (i) => 'ABC'[at] + (size === '1' ? '' : i + 1)));
      return logic(`ZN=!(${andOr(kind === 'AOI', groups)})`);
    },
  ],
  [/^(CLK)?BUF$/, () => logic('Z=A')],
  [/^INV$/, () => logic('ZN=!A')],
  [/^XOR2$/, () => logic('Z=A^B')],
  [/^XNOR2$/, () => logic('ZN=!(A^B)')],
  [/^MUX2$/, () => logic(`Z=${choice('S', 'A', 'B')}`)],
  [/^HA$/, () => logic('CO=A&B S=A^B')],
  [/^FA$/, () => logic('CO=A&B|CI&(A|B) S=A^B^CI')],
  [/^LOGIC([01])$/, (value) => logic(`Z=${value}`)],
  [/^TBUF$/, () => logic('Z=A/EN')],
  [/^TINV$/, () => logic('ZN=!I/EN')],
  [
    /^(S?)DFF(R?)(S?)$/,
    (scan, reset, set) => {
      const data = scan ? choice('SE', 'D', 'SI') : 'D';
      const controls = { clear: reset ? '!RN' : undefined, preset: set ? '!SN' : undefined, both: ['L', 'L'] };
      return stored({ isLatch: false, data, clock: 'CK', ...controls }, 'Q=IQ QN=IQN', scan !== '');
    },
  ],
  [/^DL([HL])$/, (level) => stored({ isLatch: true, data: 'D', clock: level === 'H' ? 'G' : '!GN' }, 'Q=IQ')],
  [/^TLAT$/, () => stored({ isLatch: true, data: 'D', clock: 'G' }, 'Q=IQ/!OE')],
  [/^CLKGATE(TST)?$/, (test) => clockGate('GCK', 'CK', test ? 'E|SE' : 'E')],
  [/^(FILLCELL|TAPCELL|ANTENNA|WELLTAP)$/, () => NOTHING],
];

const SKY130: readonly Rule[] = [
  [
    /^(n?and|n?or|xn?or)([2-4])(b{0,2})$/,
    (kind, n, bars) => {
      // AND gates have their inverted inputs first, OR gates last.
      const isBarred = (i: number): boolean => (kind.endsWith('and') ? i : Number(n) - 1 - i) < bars.length;
      const pins = count(n, (i) => (isBarred(i) ? `!${'ABCD'[i]}_N` : 'ABCD'[i]));
      return logic(`${/^n/.test(kind) || kind + n === 'xnor2' ? 'Y' : 'X'}=${gate(kind, pins)}`);
    },
  ],
  [/^a2bb2o(i?)$/, (i) => logic(`${i ? 'Y' : 'X'}=${inverted(i, '!A1_N&!A2_N|B1&B2')}`)],
  [/^o2bb2a(i?)$/, (i) => logic(`${i ? 'Y' : 'X'}=${inverted(i, '(!A1_N|!A2_N)&(B1|B2)')}`)],
  [
    /^([ao])([1-4]{2,4})(b?)[oa](i?)$/,
    (first, sizes, bar, i) => {
      const groups = [...sizes].map((size, at) =>
        count(size, (pin) => (bar && at === 1 ? '!B1_N' : 'ABCD'[at] + (pin + 1))),
      );
      return logic(`${i ? 'Y' : 'X'}=${inverted(i, andOr(first === 'a', groups))}`);
    },
  ],
  [
    /^(buf|bufbuf|clkbuf|clkdlybuf\w+|dlygate\w+|dlymetal\w+|probec?_p|lpflow_clkbufkapwr|lpflow_lsbuf\w+)$/,
    () => logic('X=A'),
  ],
  [/^(inv|bufinv|clkinv|clkinvlp|lpflow_clkinvkapwr)$/, () => logic('Y=!A')],
  [/^mux2$/, () => logic(`X=${choice('S', 'A0', 'A1')}`)],
  [/^mux2i$/, () => logic(`Y=!${choice('S', 'A0', 'A1')}`)],
  [/^mux4$/, () => logic(`X=${choice('S1', choice('S0', 'A0', 'A1'), choice('S0', 'A2', 'A3'))}`)],
  [/^maj3$/, () => logic('X=A&B|C&(A|B)')],
  [/^ha$/, () => logic('COUT=A&B SUM=A^B')],
  [/^fa$/, () => logic('COUT=A&B|CIN&(A|B) SUM=A^B^CIN')],
  [/^fah$/, () => logic('COUT=A&B|CI&(A|B) SUM=A^B^CI')],
  [/^fahcin$/, () => logic('COUT=A&B|!CIN&(A|B) SUM=!(A^B^CIN)')],
  [/^fahcon$/, () => logic('COUT_N=!(A&B|CI&(A|B)) SUM=A^B^CI')],
  [/^conb$/, () => logic('HI=1 LO=0')],
  [/^macro_sparecell$/, () => logic('LO=0')],
  [/^ebufn$/, () => logic('Z=A/TE_B')],
  [/^einv([np])$/, (level) => logic(`Z=!A/${level === 'n' ? 'TE_B' : '!TE'}`)],
  [/^lpflow_(inputiso0p|isobufsrc(kapwr)?)$/, () => logic('X=A&!SLEEP')],
  [/^lpflow_inputiso0n$/, () => logic('X=A&SLEEP_B')],
  [/^lpflow_inputiso1([np])$/, (level) => logic(`X=A|${level === 'n' ? '!SLEEP_B' : 'SLEEP'}`)],
  [/^lpflow_inputisolatch$/, () => stored({ isLatch: true, data: 'D', clock: 'SLEEP_B' }, 'Q=IQ')],
  [
    /^(s?)(e?)d([fl])([xrsb])([tb])([np])$/,
    (scan, enable, kind, control, outputs, edge) => {
      const [isLatch, next] = [kind === 'l', enable ? choice('DE', 'IQ', 'D') : 'D'];
      const state = {
        isLatch,
        data: scan ? choice('SCE', next, 'SCD') : next,
        clock: `${edge === 'n' ? '!' : ''}${isLatch ? 'GATE' : 'CLK'}${edge === 'n' ? '_N' : ''}`,
        clear: 'rb'.includes(control) ? '!RESET_B' : undefined,
        preset: 'sb'.includes(control) ? '!SET_B' : undefined,
        both: ['H', 'L'],
      };
      return stored(state, outputs === 'b' ? 'Q=IQ Q_N=IQN' : 'Q=IQ', scan !== '');
    },
  ],
  [/^(s?)dlclkp$/, (scan) => clockGate('GCLK', 'CLK', scan ? 'GATE|SCE' : 'GATE')],
  [/^(decap|diode|fakediode|fill|tap|lpflow_bleeder|lpflow_decap)/, () => NOTHING],
];

const active = (polarity: string, pin: string): string => (polarity === 'N' ? `!${pin}` : pin);

/** A multiplexer over the data pins A, B, C, … with the selects S, T, U, V. */
function tree(selects: number, first = 0): string {
  if (selects === 0) return String.fromCharCode(65 + first);
  return choice('STUV'[selects - 1], tree(selects - 1, first), tree(selects - 1, first + 2 ** (selects - 1)));
}

function yosysState(
  isLatch: boolean,
  clock: string,
  enable: string | undefined,
  more: Partial<StateText> = {},
): CellText {
  const data = enable ? choice(active(enable, 'E'), 'IQ', 'D') : 'D';
  return stored({ isLatch, data, clock: active(clock, isLatch ? 'E' : 'C'), ...more }, 'Q=IQ');
}

const forcing = (polarity: string, value: string): Partial<StateText> =>
  polarity ? { [value === '1' ? 'preset' : 'clear']: active(polarity, 'R') } : {};

const YOSYS: readonly Rule[] = [
  [/^(N?AND|N?OR|XN?OR)$/, (kind) => logic(`Y=${gate(kind, ['A', 'B'])}`)],
  [/^(AND|OR)NOT$/, (kind) => logic(`Y=${gate(kind, ['A', '!B'])}`)],
  [/^(BUF|NOT)$/, (kind) => logic(`Y=${inverted(kind === 'NOT', 'A')}`)],
  [/^(N?)MUX(4|8|16)?$/, (n, size = '2') => logic(`Y=${inverted(n, tree(Math.log2(Number(size))))}`)],
  [
    /^(AOI|OAI)([34])$/,
    (kind, n) => logic(`Y=!(${andOr(kind === 'AOI', [['A', 'B'], n === '3' ? ['C'] : ['C', 'D']])})`),
  ],
  [/^TBUF$/, () => logic('Y=A/!E')],
  [/^FF$/, () => stored({ isLatch: false, data: 'D' }, 'Q=IQ')],
  [
    /^(DFFE?|DLATCH)_([NP])(?:([NP])([01]))?([NP])?$/,
    (kind, clock, reset, value, enable) => yosysState(kind === 'DLATCH', clock, enable, forcing(reset, value)),
  ],
  [
    /^(DFFSRE?|DLATCHSR)_([NP])([NP])([NP])([NP])?$/,
    (kind, clock, set, reset, enable) =>
      yosysState(kind === 'DLATCHSR', clock, enable, { preset: active(set, 'S'), clear: active(reset, 'R') }),
  ],
  [
    /^ALDFFE?_([NP])([NP])([NP])?$/,
    (clock, load, enable) =>
      yosysState(false, clock, enable, { preset: `${active(load, 'L')}&AD`, clear: `${active(load, 'L')}&!AD` }),
  ],
  [
    /^SDFF(C?)E?_([NP])([NP])([01])([NP])?$/,
    (enableWins, clock, reset, value, enable) => {
      const withReset = (data: string): string => choice(active(reset, 'R'), data, value);
      const withEnable = (data: string): string => (enable ? choice(active(enable, 'E'), 'IQ', data) : data);
      return yosysState(false, clock, undefined, {
        data: enableWins ? withEnable(withReset('D')) : withReset(withEnable('D')),
      });
    },
  ],
  [
    /^SR_([NP])([NP])$/,
    (set, reset) => stored({ isLatch: true, preset: active(set, 'S'), clear: active(reset, 'R') }, 'Q=IQ'),
  ],
];

const FAMILIES: readonly [RegExp, readonly Rule[]][] = [
  [/^\$_(\w+)_$/, YOSYS],
  [/^sky130_(?:fd|ef)_sc_hd__(\w+?)(?:_\d+)*$/, SKY130],
  [/^([A-Z0-9]+)_X\d+$/, NANGATE],
];

/** A cell of NanGate45, of sky130_fd_sc_hd, or one of Yosys's internal gates. */
export function builtInCell(type: string): CellText | undefined {
  for (const [family, rules] of FAMILIES) {
    const name = family.exec(type)?.[1];
    if (name === undefined) continue;
    for (const [pattern, describe] of rules) {
      const match = pattern.exec(name);
      if (match) return describe(...match.slice(1));
    }
  }
  return undefined;
}
