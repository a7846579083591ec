import { closest, distance } from 'fastest-levenshtein';

/** Something wrong or doubtful in what the user gave. Plain data, so that it crosses threads whole. */
export interface Problem {
  readonly reason: string;
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** The token that is at fault, and its column from 1 once macros are expanded. */
  readonly token?: { readonly text: string; readonly column: number };
  /** The other place that it takes, such as "Also assigned here." */
  readonly note?: Problem;
}

/** Bad input or usage: the user's to mend, as opposed to a defect of ours. The command line exits with 2. */
export class InputError extends Error {
  readonly problem: Problem;

  constructor(reason: string, file?: string, line?: number, more?: Pick<Problem, 'token' | 'note'>) {
    super(describeProblem({ reason, file, line }));
    this.name = 'InputError';
    this.problem = { ...more, reason, file, line };
  }
}

/** `file:line: reason`, as compilers write it. */
export function describeProblem({ reason, file, line }: Problem): string {
  if (file === undefined) return reason;
  return line ? `${file}:${line}: ${reason}` : `${file}: ${reason}`;
}

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError) return error.problem;
  return { reason: error instanceof Error ? error.message : String(error) };
}

/** A piece of the user's text for a message: quoted, cut short, and free of control characters. */
export function quoted(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 77)}…` : text;
  return `"${short.replace(/\p{Cc}/gu, '\ufffd')}"`;
}

/** ` Did you mean "x"?` for the nearest of `known`, to end a message with; empty when nothing is near. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0 || name.length > 200) return '';
  const nearest = known.find((other) => other.toLowerCase() === name.toLowerCase()) ?? closest(name, known);
  const near = distance(name.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, name.length / 2);
  return near ? ` Did you mean ${quoted(nearest)}?` : '';
}
