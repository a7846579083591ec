import ELK from 'elkjs/lib/elk.bundled.js';
import { layOut } from '../../src/schematic/layout/layout.ts';
import { partsToDraw } from '../../src/schematic/parts.ts';

const elk = new ELK({ algorithms: ['layered'] });

export const engine = (graph) => elk.layout(graph);

export const noEngine = () => Promise.reject(new Error('ELK was asked.'));

export const MUX = 'INPUT(a, b, s); OUTPUT(y); ns = NOT(s); p = AND(a, ns); q = AND(b, s); y = OR(p, q)';

export const draw = (netlist, options = {}) => layOut(partsToDraw(netlist, options), engine, options);

/** The straight stretches of a path of moves and lines, as pairs of points. */
export function segmentsOf(path) {
  return path
    .split('M')
    .slice(1)
    .flatMap((run) => {
      const points = run.split('L').map((point) => point.split(' ').map(Number));
      return points.slice(1).map(([x, y], i) => [
        { x: points[i][0], y: points[i][1] },
        { x, y },
      ]);
    });
}

/** How far two stretches, or boxes given by their corners, overlap in x and in y; negative where they are apart. */
export const overlap = ([a, b], [c, d]) =>
  ['x', 'y'].map(
    (axis) =>
      Math.min(Math.max(a[axis], b[axis]), Math.max(c[axis], d[axis])) -
      Math.max(Math.min(a[axis], b[axis]), Math.min(c[axis], d[axis])),
  );

/** Whether two stretches run along each other, which would join their nets to the eye. */
export function runTogether(one, other) {
  const [x, y] = overlap(one, other);
  return (x > 0 && y > -3) || (y > 0 && x > -3);
}
