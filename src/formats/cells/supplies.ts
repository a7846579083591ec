import { listed } from '../../base/wording.ts';
import { constantOf } from '../../circuit/cells/expression.ts';
import type { Component } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';

/** A supply pin of a library cell, which is no part of the cell's function. */
export interface SupplyPin {
  readonly pin: string;
  readonly line: number;
}

/** Removes those of `spare` whose outputs nothing else reads. */
export function dropUnread(design: Design, spare: readonly Component[]): void {
  if (spare.length === 0) return;
  const dropped = new Set(spare);
  const driverOf = new Map(spare.map((component) => [component.outputs[0], component]));
  const keep = (net: number): void => {
    for (let driver = driverOf.get(net); driver && dropped.delete(driver); ) driver = driverOf.get(driver.inputs[0]);
  };
  design.outputs.forEach(keep);
  for (const component of design.components) if (!dropped.has(component)) component.inputs.forEach(keep);
  design.components = design.components.filter((component) => !dropped.has(component));
}

/** Warns of supply pins without power, and removes the constants that served only such pins. `pins` has one for each net. */
export function checkSupplies(design: Design, pins: ReadonlyMap<number, SupplyPin>): void {
  if (pins.size === 0) return;
  const unpowered = new Map(pins);
  for (const net of [...design.inputs, ...design.netKinds.keys()]) unpowered.delete(net);
  const constants: Component[] = [];
  for (const component of design.components)
    for (const net of component.outputs) {
      if (!pins.has(net)) continue;
      const { plain, inputs, outputs } = component.type;
      const isConstant = plain === 'gate' && inputs.length === 0;
      if (isConstant) constants.push(component);
      if (!isConstant || constantOf(outputs[0].value ?? '') >= 0) unpowered.delete(net);
    }
  dropUnread(design, constants);
  const [first] = unpowered.values();
  if (!first) return;
  const nets = listed([...unpowered.keys()].map((net) => design.names[net]));
  const consequence = 'The cells are taken as powered; a simulator would give X.';
  design.warn(`Nothing drives ${nets}, on supply pins such as ${first.pin}. ${consequence}`, first.line);
}
