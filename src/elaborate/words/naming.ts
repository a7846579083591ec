// Names for the nets that a file does not name, such as `(acc+last)[7]` and `division_by_zero(y)[0]`.
import { bitOf } from '../../circuit/buses.ts';
import { type Bit, type Gate, type Origin, type Series, Unknown, unbuffered } from './gates.ts';

/** The name of the `count`th thing that is called `name`. */
export const nthName = (name: string, count: number): string => (count > 1 ? `${name}_${count}` : name);

/** The bus that `name` is a bit of, or else `name` itself. */
export const wholeName = (name: string): string => bitOf(name)?.bus ?? name;

export class Namer {
  private readonly counts = new Map<string, number>();
  private readonly results = new WeakMap<Origin, { name: string; positions: Map<Bit, number> }>();
  private readonly sources = new WeakMap<Series, string>();

  /** For a gate on the way to the net `near`. `Design.newNet` numbers the inner nets of one expression. */
  nameOf(gate: Gate, near: string): string {
    if (gate instanceof Unknown) return this.sourceName(gate, near);
    const { origin } = gate.place;
    if (!origin) return near;
    let result = this.results.get(origin);
    if (!result) {
      const positions = new Map(origin.output.map((bit, at) => [unbuffered(bit), at] as const).reverse());
      result = { name: this.distinct(origin.name()), positions };
      this.results.set(origin, result);
    }
    const position = result.positions.get(gate);
    if (position === undefined) return `${result.name}$inner`;
    return origin.output.length > 1 ? `${result.name}[${position}]` : result.name;
  }

  /** Whether the gate is named as the result of an expression whose spelling no other has, so that no count is in its name. */
  isSoleResult(gate: Gate): boolean {
    const result = gate.place.origin && this.results.get(gate.place.origin);
    return result?.positions.has(gate) === true && this.counts.get(result.name) === 1;
  }

  private sourceName({ cause, series, position }: Unknown, near: string): string {
    const name = this.sources.get(series) ?? this.distinct(`${cause.replace(/\W+/g, '_')}(${targetOf(near)})`);
    this.sources.set(series, name);
    return series.length > 1 ? `${name}[${position}]` : name;
  }

  private distinct(name: string): string {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return nthName(name, count);
  }
}

const targetOf = (near: string): string => wholeName(near.replace(/\$(next|enable|reset|set)$/, ''));
