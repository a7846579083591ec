/** A net, and the value that it must have. */
export interface NamedValue {
  readonly name: string;
  readonly value: number;
}

/** An `assert` or an `assume` of the design, once for each instance. It adds no gate to the netlist. */
export interface Assertion {
  readonly kind: 'assert' | 'assume';
  readonly file?: string;
  readonly line?: number;
  /** It says that these nets are known whenever all of `when` holds. Without any, it is of a form that is not read. */
  readonly nets: readonly string[];
  readonly when: readonly NamedValue[];
}
