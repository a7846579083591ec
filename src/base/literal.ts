// A literal is twice a variable's number, plus 1 if it is negated. The solvers' literals, the edges of graphs and BDDs,
// the values of every value system and the entries of a test all share this form. Only hot loops spell it out.

export const negated = (literal: number): number => literal ^ 1;

/** The variable, or the node of a graph, that a literal stands for. */
export const variableOf = (literal: number): number => literal >> 1;

/** 1 for a negated literal, and else 0. */
export const signOf = (literal: number): number => literal & 1;

/** The literal that is true when `literal` has the value `bit`. */
export const having = (literal: number, bit: number): number => literal ^ bit ^ 1;
