import { lastUpTo } from '../../../circuit/run.ts';
import { NetClass } from '../../../logic/values/classes.ts';

/** The classes that a net was found to have in the frames in which it was X, kept by their changes. */
export class ClassHistory {
  private readonly frames: number[] = [];
  private readonly classes: NetClass[] = [];

  /** Frames must come in order. */
  note(frame: number, netClass: NetClass): void {
    if (netClass === this.classes.at(-1)) return;
    this.frames.push(frame);
    this.classes.push(netClass);
  }

  /** For a frame in which the net was X. */
  at(frame: number): NetClass {
    const { frames, classes } = this;
    return frames[0] <= frame ? classes[lastUpTo(frame, frames.length, (index) => frames[index])] : NetClass.Pex;
  }
}
