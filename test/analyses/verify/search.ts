// Explicit state search over the naive model: what verification is held to.
import { settle } from '../../support/reference.ts';

/** Every way to pick one item from each list. */
const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((start) => list.map((item) => [...start, item])), [[]]);

const KNOWN = [
  [0, 0],
  [1, 1],
];

/**
 * By point name, the first frame in which the point can fail, or Infinity. Each signal is a pair: its values in two
 * copies, or its three-valued value twice. Only the sources named in `live` are unknown.
 */
export function firstFailures(netlist, { scan = [], setUp, constraints = [], when }, meaning, live) {
  const { flipFlops, inputs, xSources, names } = netlist;
  const unknown = meaning === 'exact' ? [...KNOWN, [0, 1], [1, 0]] : [[2, 2]];
  const choices = (name, cell) => (cell < 2 ? [KNOWN[cell]] : live.includes(name) ? unknown : KNOWN);
  const sources = xSources.map(({ node }) => [node, choices(names[node], 2)]);
  const tie = (name) => constraints.filter((one) => one.name === name).map(({ value }) => KNOWN[value]);
  const free = new Map([...inputs, ...scan.map((i) => flipFlops.state[i])].map((node) => [node, KNOWN]));
  for (const node of [...inputs, ...flipFlops.state]) if (tie(names[node])[0]) free.set(node, tie(names[node]));
  const points = [
    ...Array.from(netlist.outputPins, (node) => [names[node], node]),
    ...scan.map((i) => [`${flipFlops.names[i]}.D`, flipFlops.next[i]]),
  ];

  const step = (states, given, observe) => {
    const pins = [...new Map([...given, ...sources])];
    const next = new Map();
    for (const state of states)
      for (const picked of product(pins.map(([, list]) => list))) {
        const [a, b] = [0, 1].map((copy) => {
          const values = new Uint8Array(netlist.size);
          for (const [i, node] of flipFlops.state.entries()) values[node] = state[i][copy];
          for (const [i, [node]] of pins.entries()) values[node] = picked[i][copy];
          return settle(netlist, values);
        });
        const isWatched = !when || [a, b].some((values) => values[when.net] !== 1 - when.value);
        observe?.((node) => isWatched && (a[node] === 2 || a[node] !== b[node]));
        const after = Array.from(flipFlops.next, (node) => [a[node], b[node]]);
        next.set(after.join(), after);
      }
    return [...next.values()];
  };

  let states = product(Array.from(setUp?.init ?? flipFlops.initial, (cell, i) => choices(flipFlops.names[i], cell)));
  for (const cells of setUp?.frames ?? [])
    states = step(
      states,
      Array.from(inputs, (node, i) => [node, choices(names[node], cells[i])]),
    );
  const first = Object.fromEntries(points.map(([name]) => [name, Infinity]));
  const seen = new Set();
  for (let frame = 1 + (setUp?.frames.length ?? 0); states.length > 0; frame++) {
    const fresh = states.filter((state) => {
      const key = state.filter((_, i) => !free.has(flipFlops.state[i])).join();
      return !seen.has(key) && seen.add(key);
    });
    states = step(fresh, free, (fails) => {
      for (const [name, node] of points) if (fails(node)) first[name] = Math.min(first[name], frame);
    });
  }
  return first;
}
