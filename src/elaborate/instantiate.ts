import { type Expression, leavesOf, type Operation } from '../circuit/cells/expression.ts';
import { blackBoxModel, type CellModel, logicModel } from '../circuit/cells/models.ts';
import { Op } from '../circuit/op.ts';
import type { NetlistBuilder } from './builder.ts';
import { type CellType, type Component, OPEN } from './cell-type.ts';
import { addCell } from './lower.ts';
import { lowerStub } from './memories/stub.ts';

/** By type, and then by which outputs are connected. */
const models = new WeakMap<CellType, Map<string, CellModel>>();

function modelOf(type: CellType, nets: readonly number[]): CellModel {
  const key = nets.includes(OPEN) ? nets.map((net) => (net === OPEN ? 0 : 1)).join('') : '';
  if (!models.has(type)) models.set(type, new Map());
  const known = models.get(type)?.get(key);
  if (known) return known;
  const outputs = type.outputs.filter((_, pin) => nets[pin] !== OPEN);
  const [names, functions] = [outputs.map(({ name }) => name), outputs.map(({ value }) => value as Expression)];
  const { inputs, storage } = type;
  let model = type.isBlackBox
    ? blackBoxModel(type.type, inputs, names)
    : logicModel(type.type, inputs, names, functions);
  if (type.cover) model = { ...model, cover: type.cover };
  if (storage.length > 0) {
    const symbol = storage.every((bit) => bit.hidden)
      ? 'box'
      : storage.every((bit) => bit.isLatch)
        ? 'latch'
        : 'flip-flop';
    model = { ...model, inputs, symbol, storage };
  }
  models.get(type)?.set(key, model);
  return model;
}

/** Hands a component, which has no tri-state output left, to the builder. */
export function addComponent(builder: NetlistBuilder, component: Component, handleOf: (net: number) => number): void {
  const { type, name } = component;
  builder.line = component.line;
  builder.scope = component.scope;
  const outputs = component.outputs.filter((net) => net !== OPEN).map(handleOf);
  if (outputs.length === 0) return;
  const inputs = component.inputs.map(handleOf);
  if (type.plain === 'wire') builder.gate(outputs[0], Op.Buf, inputs);
  else if (type.plain === 'gate') {
    const { op, kind } = type.outputs[0].value as Operation;
    if (kind) builder.xSource(outputs[0], kind);
    else builder.gate(outputs[0], op, inputs);
  } else if (type.plain === 'storage' && inputs.length === 1 && !type.storage[0].isLatch && !type.storage[0].enable)
    builder.flipFlop(outputs[0], inputs[0], { initial: type.storage[0].initial });
  else if (type.model)
    addCell(builder, type.model, inputs, outputs, { name }, 'contents' in type.model ? lowerStub : undefined);
  else {
    const model = modelOf(type, component.outputs);
    const ordered = model.inputs === type.inputs ? inputs : model.inputs.map((pin) => inputs[type.inputs.indexOf(pin)]);
    addCell(builder, model, ordered, outputs, { name, flipFlops: flipFlopNames(builder, component, handleOf) });
  }
}

/** In a cell of several bits, one that shows only inverted is named after that net, and a hidden one after its cell. */
function flipFlopNames(
  builder: NetlistBuilder,
  { type, outputs, name }: Component,
  handleOf: (net: number) => number,
): (string | undefined)[] | undefined {
  if (type.storage.length < 2) return undefined;
  return type.storage.map((bit) => {
    const showing = type.outputs.flatMap(({ value }, pin) =>
      outputs[pin] !== OPEN && leavesOf([value]).includes(bit.name) ? [pin] : [],
    );
    if (showing.some((pin) => type.outputs[pin].value === bit.name)) return undefined;
    return showing.length > 0 ? builder.nameOf(handleOf(outputs[showing[0]])) : `${name}.${bit.name}`;
  });
}
