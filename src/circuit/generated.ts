/** The marks of a name that a reader made up: `y$1`, `~a`, `(a+b)[0]` and `1'b0`. */
const GENERATED = /[$(~']/;

/** Whether a net is named after the expression that drives it, as `~a` and `(a+b)[0]` are. */
export const isExpression = (name: string): boolean => /^[(~]/.test(name);

/** `nets` in their order, but with those that the user named before the generated ones. */
export function writtenFirst(nets: Int32Array, names: readonly string[]): Int32Array {
  const written = nets.filter((net) => !GENERATED.test(names[net]));
  const ordered = new Int32Array(nets.length);
  ordered.set(written);
  ordered.set(
    nets.filter((net) => GENERATED.test(names[net])),
    written.length,
  );
  return ordered;
}
