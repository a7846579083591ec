// A vendor's flip-flop has a notifier: a pin whose every change makes the state x. Only timing checks write to it, and
// without delays none ever fires, so the pin never changes although its value is unknown.
import { opOf } from '../../circuit/cells/expression.ts';
import { type CellType, type Component, passedPin } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import { dropUnread } from './supplies.ts';

const quietTypes = new WeakMap<CellType, { readonly quiet: CellType; readonly pins: readonly string[] }>();

/** Notes that `type` is `quiet` wherever `pins` never change, and gives `type`. */
export function withNotifiers(type: CellType, quiet: CellType, pins: readonly string[]): CellType {
  quietTypes.set(type, { quiet, pins });
  return type;
}

/** Takes the notifiers that nothing changes off their cells. The design's inputs must be known. */
export function quietNotifiers(design: Design): void {
  const notified = design.components.filter(({ type }) => quietTypes.has(type));
  if (notified.length === 0) return;
  const drivers = new Map<number, Component[]>();
  for (const component of design.components)
    for (const net of component.outputs) drivers.get(net)?.push(component) ?? drivers.set(net, [component]);
  const inputs = new Set(design.inputs);
  /** The constants and buffers that make a net, if nothing else does. */
  const stillDrivers = (start: number): Component[] | undefined => {
    const found: Component[] = [];
    for (let net: number | undefined = start; net !== undefined; net = found.at(-1)?.inputs[0]) {
      const [driver, second] = drivers.get(net) ?? [];
      if (inputs.has(net) || second || found.includes(driver)) return undefined;
      if (!driver) break;
      const { type } = driver;
      const { value = '', enable } = type.outputs[0];
      const isStill = driver.inputs.length === 0 ? opOf(value) >= 0 : passedPin(value) !== undefined && !enable;
      if (!isStill || type.storage.length > 0 || type.outputs.length > 1) return undefined;
      found.push(driver);
    }
    return found;
  };
  const spare = new Set<Component>();
  for (const component of notified) {
    const { type, inputs: nets } = component;
    const { quiet, pins } = quietTypes.get(type) as { quiet: CellType; pins: readonly string[] };
    const netOn = (pin: string): number => nets[type.inputs.indexOf(pin)];
    const chains = pins.filter((pin) => type.inputs.includes(pin)).map((pin) => stillDrivers(netOn(pin)));
    if (chains.includes(undefined) || quiet.inputs.some((pin) => !type.inputs.includes(pin))) continue;
    Object.assign(component, { type: quiet, inputs: quiet.inputs.map(netOn) });
    for (const driver of chains.flat()) spare.add(driver as Component);
  }
  // An unwritten notifier is no X source of the circuit, so what made it goes too, unless something else reads it.
  dropUnread(design, [...spare]);
}
