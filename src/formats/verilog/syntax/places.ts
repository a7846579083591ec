import { InputError, type Problem } from '../../../base/errors.ts';

/**
 * Numbers the lines of a project's files, so that one integer says where something is. A line of the main file keeps
 * its number, and a line of any other file gets a negative one.
 */
export class Places {
  private readonly others: { file: string; line: number }[] = [];

  constructor(readonly mainFile: string) {}

  at(file: string, line: number): number {
    if (file === this.mainFile) return line;
    const last = this.others.at(-1);
    if (last?.line !== line || last.file !== file) this.others.push({ file, line });
    return -this.others.length;
  }

  locate(place: number): { file: string; line: number } {
    return place < 0 ? this.others[-place - 1] : { file: this.mainFile, line: place };
  }

  /** `problem` with a true file and line, where it has one of these numbers as its line. */
  resolve(problem: Problem): Problem {
    const { line, note } = problem;
    const placed = line && (line < 0 || !problem.file) ? { ...problem, ...this.locate(line) } : problem;
    return note ? { ...placed, note: this.resolve(note) } : placed;
  }

  error(reason: string, place: number, more?: Pick<Problem, 'token' | 'note'>): InputError {
    const { file, line } = this.locate(place);
    return new InputError(reason, file, line || undefined, more?.note ? { note: this.resolve(more.note) } : more);
  }
}
