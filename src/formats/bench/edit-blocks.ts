// Making a block of some gates, using it again, and naming a use.
import { InputError, quoted } from '../../base/errors.ts';
import { CONSTANT_NAMES } from './blocks.ts';
import { type Edit, gone, optionIn, respelt, Source } from './edit-source.ts';
import { isOpenPin } from './open-pins.ts';
import { draftBench } from './reader.ts';
import {
  applyChanges,
  type Change,
  lineAfter,
  lineBreakOf,
  restated,
  type Statement,
  statementsOf,
} from './statements.ts';
import { benchName } from './write.ts';

const NAME = /^[A-Za-z_]\w*$/;
const NAME_RULE = 'A block’s name is made of letters, digits and _, and starts with a letter.';

const listOf = (names: Iterable<string>): string => [...names].map(benchName).join(', ');

const namesIn = (statements: readonly Statement[], side: 'nets' | 'outputs'): string[] =>
  statements.flatMap((statement) => statement[side].map(({ name }) => name));

/** The types of block that the text defines. */
export const blockTypes = (text: string): string[] => new Source(text).blocks.map(({ label = '' }) => label);

/**
 * Moves the drivers of `nets` into a new block, and puts one use of it in their place. Its inputs are what they read
 * from outside, and its outputs what is read outside or not at all. Ports come in the order of `nets`, and every net
 * keeps its name.
 */
export function makeBlock(text: string, nets: readonly string[], type: string): Edit {
  const source = new Source(text);
  if (!NAME.test(type)) throw new InputError(NAME_RULE);
  if (source.blocks.some(({ label }) => label?.toUpperCase() === type.toUpperCase()))
    throw new InputError(`There is a block called ${quoted(type)} already.`);
  const chosen = [...new Set(nets.flatMap((net) => source.definitions(net)))];
  if (chosen.length === 0) throw new InputError('A block needs at least one gate.');
  const inTextOrder = source.statements.filter((statement) => chosen.includes(statement));
  const outside = source.statements.filter((statement) => !chosen.includes(statement));
  const [driven, read] = [new Set(namesIn(chosen, 'outputs')), new Set(namesIn(chosen, 'nets'))];
  const readOutside = new Set(namesIn(outside, 'nets'));
  const isConstant = (net: string): boolean =>
    CONSTANT_NAMES.includes(net) && source.definitions(net).length + source.declarations('INPUT', net).length === 0;
  const inputs = [...read].filter((net) => !driven.has(net) && !isConstant(net));
  const leaving = [...driven].filter((net) => readOutside.has(net) || !read.has(net));
  // In a latch that nothing reads yet, every net is read inside.
  const outputs = leaving.length > 0 ? leaving : [...driven];
  const portNames = new Map(inputs.map((net) => [net, isOpenPin(net) ? source.fresh('in') : net]));
  const lineOf = ({ start, end, nets: tokens }: Statement): string =>
    applyChanges(
      source.text.slice(start, end),
      tokens
        .filter(({ name }) => isOpenPin(name) && portNames.has(name))
        .map((token) => ({
          start: token.start - start,
          end: token.end - start,
          text: portNames.get(token.name) as string,
        })),
    );
  const lineBreak = lineBreakOf(source.text);
  const ports = [...(inputs.length > 0 ? [`INPUT(${listOf(portNames.values())})`] : []), `OUTPUT(${listOf(outputs)})`];
  const body = [...ports, ...inTextOrder.map(lineOf)].map((line) => `  ${line}`);
  const definition = [`BLOCK ${type}`, ...body, 'END'].join(lineBreak);
  const kept = [...driven]
    .filter((net) => !outputs.includes(net) && net.toLowerCase() !== 'name')
    .map((net) => `${benchName(net)}=${benchName(net)}`);
  const use = `${listOf(outputs)} = ${type}(${[...inputs.map(benchName), ...kept].join(', ')})`;
  const last = inTextOrder[inTextOrder.length - 1];
  const moved = inTextOrder.map((one) => (one === last ? { ...one, text: use } : restated(source.text, one, '')));
  return { text: withDefinition(source.apply(moved).text, definition, type), net: outputs[0] };
}

/** A block is defined after the blocks above its first use, which are those that it may use itself. */
function withDefinition(text: string, definition: string, type: string): string {
  const { statements, blocks } = new Source(text);
  const use = statements.findLast((one) => one.type === type.toUpperCase()) as Statement;
  const before = blocks.findLast(({ start }) => start < use.start);
  const gap = lineBreakOf(text).repeat(2);
  const { start } = statements[0];
  const change = before
    ? lineAfter(text, before, lineBreakOf(text) + definition)
    : { start, end: start, text: definition + gap };
  return applyChanges(text, [change]);
}

/** Adds a use of a block, with all its inputs open. */
export function addUse(text: string, type: string): Edit {
  const source = new Source(text);
  const { start, end } = source.blocks.find(({ label }) => label === type) ?? gone(type);
  const whole = source.text.slice(start, end);
  // Its body is a circuit like any other, in which a bus stands for its nets.
  const [heading] = /^\s*BLOCK\s+(?:"(?:[^"\\]|\\.)*"|[^\s;#]+)\s*;?/i.exec(whole) ?? [''];
  const body = statementsOf(new Source(whole.slice(heading.length)).text);
  const ports = (keyword: string): string[] =>
    namesIn(
      body.filter((one) => one.type === keyword && one.outputs.length === 0),
      'nets',
    );
  const outputs = ports('OUTPUT').map((port) => source.fresh(/^[A-Za-z_]+/.exec(port)?.[0] ?? 'g'));
  const line = `${listOf(outputs)} = ${benchName(type)}(${source.pins([], ports('INPUT').length).join(', ')})`;
  return source.apply([lineAfter(source.text, undefined, line)], outputs[0]);
}

/** Names the use of a block that drives `net`. The nets inside it follow, and the other uses keep their names. */
export function renameUse(text: string, net: string, name: string): Edit {
  const source = new Source(text);
  const { scopes, names } = draftBench({ name: '', text }).written;
  const nameOf = ({ outputs }: Statement): string =>
    scopes.find(({ ports }) =>
      ports.some(({ direction, nets }) => direction === 'output' && names[nets[0]] === outputs[0].name),
    )?.name ?? gone(net);
  const [use = gone(net)] = source.definitions(net);
  const was = nameOf(use);
  if (name === was) return { text };
  if (!NAME.test(name)) throw new InputError(NAME_RULE);
  const naming = (one: Statement, given: string): Change => {
    const written = source.text.slice(one.start, one.end);
    const [old, option] = [optionIn(written, 'name'), `name=${benchName(given)}`];
    if (old) {
      const start = one.start + old.index + old[0].indexOf(old[1]);
      return { start, end: one.start + old.index + old[0].length, text: option };
    }
    const start = one.start + written.lastIndexOf(')');
    return { start, end: start, text: one.nets.length + one.inner.length > 0 ? `, ${option}` : option };
  };
  // Uses without a name are numbered in order, so those after this one would each take the name of the one before.
  const later = source.statements.filter(
    ({ type, start, outputs }) => type === use.type && start > use.start && outputs.length > 0,
  );
  const follow = (inner: string): string => (inner.startsWith(`${was}.`) ? name + inner.slice(was.length) : inner);
  const readers = source.tokens.filter((token) => follow(token.name) !== token.name);
  const changes = [
    naming(use, name),
    ...later.map((one) => naming(one, nameOf(one))),
    ...readers.map((token) => respelt(token, follow(token.name))),
  ];
  return { ...source.apply(changes), follow };
}
