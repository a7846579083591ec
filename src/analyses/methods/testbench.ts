// Hellebrand and Wunderlich, sections 2 and 4.1: the miter of test generation, its clauses, and the testbench for
// fault secureness that is built round it.
import { listed } from '../../base/wording.ts';
import type { Fault } from '../../circuit/faults.ts';
import { faninCone, fanoutCone } from '../../circuit/graph.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { ternary } from '../../logic/values/ternary.ts';
import { Aig } from '../../solvers/aig/aig.ts';
import { type Analysis, quietly } from '../analysis.ts';
import { marked } from '../phrases.ts';
import { type CheckOptions, type CheckSetup, check, checkSetupFor } from '../self-check/check.ts';
import { type Code, dataPorts } from '../self-check/code.ts';
import { isCodeWord } from '../self-check/code-logic.ts';
import { Testbench, type Witness } from '../self-check/testbench.ts';
import { statusOf } from '../self-check/wording.ts';
import { clausesOf } from './common/clauses.ts';
import { Copies } from './common/copies.ts';
import { allNamed, blank, faultWords, valueLook, withMark, withSite } from './common/looks.ts';
import { obstacleTo, type Painter, Walk, type Walkthrough } from './common/walk.ts';

const METHOD = { title: 'Fault secureness by SAT', credit: 'Hellebrand and Wunderlich', sample: 'paper-hellebrand' };

/** Adds a box that is 1 on a code word, made of the logic that the engine uses. */
function addChecker(copies: Copies, name: string, code: Code, ports: readonly number[]): number {
  const { builder } = copies;
  const aig = new Aig();
  const literals = ports.map(() => aig.input());
  const root = isCodeWord(aig, code, (port) => literals[port]);
  const net = copies.newNet(name);
  const inputs = ports.map((port, at) => ({ name: `${at + 1}`, net: port }));
  builder.cell({ type: 'checker', symbol: 'box', inputs, outputs: [{ name: 'ok', net }] }, (pins) => {
    const handles = new Map(literals.map((literal, port) => [literal >> 1, pins[port]]));
    handles.set(0, builder.gate(builder.inner(), Op.Zero, []));
    const read = (literal: number): number =>
      builder.gate(builder.inner(), literal & 1 ? Op.Not : Op.Buf, [handles.get(literal >> 1) as number]);
    for (const node of aig.cone([root]))
      if (aig.isAnd(node))
        handles.set(node, builder.gate(builder.inner(), Op.And, [read(aig.left[node]), read(aig.right[node])]));
    builder.gate(net, Op.Buf, [read(root)]);
  });
  return net;
}

export interface DrawnMiter {
  readonly netlist: Netlist;
  /** By net, the part of the miter that it belongs to. */
  partOf(net: number): 'good' | 'faulty' | 'comparison' | 'checker';
  /** By node, its value under an input of the core. */
  valuesUnder(input: string): Int32Array;
}

/** The miter or, `checked`, the testbench. Its one output is what the solver is asked to make 1. */
export function drawMiter(
  netlist: Netlist,
  { core, code, inputCode }: CheckSetup,
  fault: Fault,
  checked: boolean,
): DrawnMiter {
  const pins = core.circuit.outputPins;
  const reached = new Set(fanoutCone(netlist, [fault.node]));
  const nodes = faninCone(netlist, [...pins, ...core.inputs]);
  const copies = new Copies(netlist, { nodes, isDoubled: (node) => reached.has(node), fault });
  const differences = dataPorts(code, pins.length)
    .filter((port) => reached.has(pins[port]))
    .map((port) =>
      copies.gate(
        `${core.outputNames[port]}≠`,
        Op.Xor,
        [0, 1].map((copy) => copies.at(pins[port], copy)),
      ),
    );
  const wrong = copies.gate('wrong', [Op.Zero, Op.Buf][differences.length] ?? Op.Or, differences);
  const checks: number[] = [];
  if (checked) {
    const accepted = addChecker(
      copies,
      'accepted',
      code,
      Array.from(pins, (pin) => copies.at(pin, 1)),
    );
    checks.push(accepted);
    if (inputCode.length > 0)
      checks.push(
        addChecker(
          copies,
          'allowed',
          inputCode,
          core.inputs.map((node) => copies.at(node, 0)),
        ),
      );
    checks.push(copies.gate('silent', Op.And, [wrong, ...checks]));
  }
  const nameOf = (handle: number): string => copies.builder.nameOf(handle);
  const drawn = copies.finish(checks.at(-1) ?? wrong);
  return {
    netlist: drawn,
    partOf(net) {
      const origin = copies.origins.get(drawn.names[net]);
      if (origin) return origin.copy ? 'faulty' : 'good';
      return checks.map(nameOf).includes(drawn.names[net]) ? 'checker' : 'comparison';
    },
    valuesUnder(input) {
      const values = new Int32Array(drawn.size);
      for (const [at, node] of core.inputs.entries())
        values[netsByName(drawn).get(nameOf(copies.at(node, 0))) as number] = Number(input[at]);
      new Evaluator(drawn, ternary).settle(values);
      return values;
    },
  };
}

function drawOn(walk: Walk, { netlist }: DrawnMiter): void {
  walk.drawOn({
    netlist,
    details: new Map(Array.from(netlist.nets, (net) => [netlist.names[net], clausesOf(netlist, net)])),
  });
}

const partLit = (miter: DrawnMiter, part: string): Painter =>
  withMark(blank, 'focus', (net) => miter.partOf(net) === part);

/** Without a fault, it follows the first that is not secure, or else the first of all. */
export function* testbench(netlist: Netlist, options: CheckOptions & { fault?: Fault }): Analysis<never, Walkthrough> {
  const walk = new Walk(netlist, METHOD);
  const obstacle = obstacleTo(netlist, 2 * netlist.nets.length + netlist.size - netlist.nets.length);
  if (obstacle) return walk.refuse(obstacle);
  const setup = checkSetupFor(netlist, options);
  const { core, budget } = setup;
  const inputWords = (input: string): string =>
    listed(
      core.inputNames.map((name, at) => marked(`${name}=${input[at]}`)),
      6,
    );
  const { keepsCode, violation, faults } = yield* quietly(check(netlist, options));
  const rule = `The outputs are meant to form a code word (${marked(options.code.replace(/:.*/s, ''))}), so that a checker can tell when they are wrong.`;
  walk.chapter = 'code';
  if (!keepsCode) {
    const finding =
      violation === undefined
        ? 'The budget ran out on whether the fault-free circuit always gives one'
        : `But under ${inputWords(violation)} even the fault-free circuit gives none`;
    walk.step(`${rule} ${finding}, so no fault is judged.`, blank);
    return walk.end(keepsCode === null ? 'undecided' : 'leaves its code');
  }
  const fault = options.fault ?? (faults.find(({ secure }) => !secure) ?? faults.at(0))?.fault;
  if (!fault) return walk.refuse('This circuit has no gates, and so no fault to follow.');
  walk.step(
    `${rule} Can ${faultWords(netlist, fault)} give wrong outputs that are still a code word? Each fault is asked this in turn.`,
    withSite(netlist, fault, blank),
  );

  walk.chapter = 'miter';
  const miter = drawMiter(netlist, setup, fault, false);
  drawOn(walk, miter);
  walk.step(
    'The question becomes a circuit, called a miter. It starts with a good copy, which is lit here.',
    partLit(miter, 'good'),
  );
  walk.step(
    `A faulty copy, with a ′ on its names, has the constant ${fault.value} where the fault is. Only the gates that the fault can reach are copied; the rest are shared.`,
    partLit(miter, 'faulty'),
  );
  walk.step(
    'An XOR compares each output with its faulty copy. So the miter gives 1 for just those inputs that make some output wrong: they are the tests of the fault.',
    partLit(miter, 'comparison'),
  );

  walk.chapter = 'clauses';
  const cone = new Set(faninCone(miter.netlist, miter.netlist.outputs));
  const example = miter.netlist.nets.find((net) => cone.has(net) && clausesOf(miter.netlist, net).figures.length > 0);
  walk.step(
    'A SAT solver finds such an input, or proves that there is none. It reads clauses: each wire is a variable, and each gate a few clauses that hold just when its output is right. Click any gate for its clauses.',
    withMark(blank, 'focus', (net) => net === example),
    ...(example === undefined ? [] : clausesOf(miter.netlist, example).figures),
  );

  walk.chapter = 'testbench';
  const drawn = drawMiter(netlist, setup, fault, true);
  drawOn(walk, drawn);
  const allowed = setup.inputCode.length > 0 ? ' Another allows only code words as inputs.' : '';
  walk.step(
    `A wrong output does no harm if it raises the alarm. So a checker reads the faulty outputs, and accepts only a code word.${allowed} The last AND is 1 when the data is wrong and yet accepted.`,
    partLit(drawn, 'checker'),
  );
  const bench = new Testbench(core, setup.code, setup.inputCode);
  bench.inject(fault);
  const corruption = yield* bench.corruption(budget);
  bench.inject(fault);
  const alarm = yield* bench.alarm(budget);
  const show = (sentence: string, { input }: Witness): void => {
    const values = drawn.valuesUnder(input);
    const paint = withMark(
      (net) => valueLook(values[net]),
      'path',
      (net) => values[net] === 1 && ['comparison', 'checker'].includes(drawn.partOf(net)),
    );
    walk.step(sentence, paint);
  };
  const secure = corruption === 'undecided' ? null : corruption === 'none';
  walk.chapter = 'verdict';
  if (typeof corruption !== 'string') {
    const wrong = allNamed(corruption.wrong.map((port) => core.outputNames[port]));
    show(
      `The last AND can be 1. Under ${inputWords(corruption.input)}, the fault flips ${wrong}, and the checker still accepts. So the circuit is not fault secure.`,
      corruption,
    );
  } else if (!secure)
    walk.step('The budget ran out before the solver found such an input or a proof, so the fault is undecided.', blank);
  else {
    walk.step(
      'No input makes the last AND 1: its clauses contradict each other. So this fault never corrupts data silently.',
      partLit(drawn, 'checker'),
    );
    const question = 'The other question is whether the fault ever shows.';
    if (typeof alarm !== 'string')
      show(
        `${question} Under ${inputWords(alarm.input)} the checker rejects the outputs, so the fault is caught.`,
        alarm,
      );
    else
      walk.step(
        `${question} ${alarm === 'none' ? 'No input makes the checker reject, so the fault stays hidden: it is latent.' : 'The budget ran out on that, so it is undecided.'}`,
        blank,
      );
  }
  return walk.end(statusOf({ fault, secure, selfTesting: alarm === 'undecided' ? null : alarm !== 'none' }));
}
