import type { Part, Pin } from '../parts.ts';
import type { Bundler } from './bundles.ts';

/**
 * Adds what makes each pin's nets out of those that the parts drive: a tap takes some bits off a bus, and a join
 * gathers nets and stretches into one.
 */
export function withTapsAndJoins(parts: readonly Part[], bundler: Bundler): Part[] {
  const outputs = parts.flatMap((part) => part.outputs);
  const driven = new Set(outputs.map(({ net }) => net));
  const drivers = new Map(outputs.flatMap((pin) => bundler.netsOn(pin).map((net) => [net, pin] as const)));
  const result: Part[] = [];
  const add = (symbol: 'tap' | 'join', from: readonly Pin[], to: Pin): void => {
    if (driven.has(to.net)) return;
    driven.add(to.net);
    const bare = ({ net, bundle }: Pin): Pin => ({ net, bundle });
    result.push({ id: `${symbol} ${to.net}`, symbol, inputs: from.map(bare), outputs: [bare(to)] });
  };
  /** Nets that are on no bus have no order, so the wire that carries the same ones will do. */
  const asDriven = (pin: Pin): Pin => {
    const nets = pin.bundle && !pin.bundle.of ? bundler.netsOn(pin) : [];
    const driver = drivers.get(nets[0]);
    const isSame =
      driver?.bundle?.bits.length === new Set(nets).size && nets.every((net) => drivers.get(net) === driver);
    return isSame && !driver.bundle?.of ? { ...driver, name: pin.name } : pin;
  };
  for (const given of parts) {
    const part = given.block ? given : { ...given, inputs: given.inputs.map(asDriven) };
    for (const wanted of part.inputs) {
      if (driven.has(wanted.net)) continue;
      const shares = new Map<Pin, number[]>();
      for (const net of new Set(bundler.netsOn(wanted))) {
        const driver = drivers.get(net) as Pin;
        if (!shares.has(driver)) shares.set(driver, []);
        shares.get(driver)?.push(net);
      }
      const pieces = [...shares].map(([driver, nets]) => {
        if (nets.length === (driver.bundle?.bits.length ?? 1)) return driver;
        const piece = bundler.pin(nets);
        add('tap', [driver], piece);
        return piece;
      });
      add('join', pieces, wanted);
    }
    result.push(part);
  }
  return result;
}
