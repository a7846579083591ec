import type { Fault } from '../../../circuit/faults.ts';
import type { TestCube, Unrolled } from '../../../logic/encode/unrolled.ts';
import type { Analysis } from '../../analysis.ts';
import { Podem } from './podem.ts';

const FURTHER_BACKTRACKS = 1;
/** A fault that has failed this often to join another's cube waits for a cube of its own. */
const MOST_FAILURES = 6;
const ATTEMPTS_PER_PAUSE = 64;

/** Dynamic compaction: makes a cube for one fault, then fits as many others into it as will go. */
export class Packer {
  private readonly podem: Podem;
  /** The faults that neither have a cube nor have failed to get one of their own, the next one last. */
  private waiting: { readonly index: number; readonly sites: Fault[]; failures: number }[];

  /** `targets` are indices into `faults`. */
  constructor(model: Unrolled, faults: readonly Fault[], targets: readonly number[]) {
    this.podem = new Podem(model.circuit);
    this.waiting = targets.map((index) => ({ index, sites: model.sites(faults[index]), failures: 0 }));
  }

  get left(): number {
    return this.waiting.length;
  }

  /** Up to `most` cubes, for faults that are still `wanted`. */
  *cubes(most: number, wanted: (index: number) => boolean): Analysis<never, TestCube[]> {
    const { podem } = this;
    const cubes: TestCube[] = [];
    let attempts = 0;
    this.waiting = this.waiting.filter(({ index }) => wanted(index));
    while (cubes.length < most) {
      const first = this.waiting.pop();
      if (!first) break;
      if (++attempts % ATTEMPTS_PER_PAUSE === 0) yield;
      if (podem.extend(first.sites) !== 'found') continue;
      const missed: typeof this.waiting = [];
      for (const target of this.waiting.reverse()) {
        const attempt = target.failures < MOST_FAILURES ? podem.extend(target.sites, FURTHER_BACKTRACKS) : 'blocked';
        if (attempt === 'failed') target.failures++;
        if (attempt !== 'found') missed.push(target);
        if (attempt !== 'blocked' && ++attempts % ATTEMPTS_PER_PAUSE === 0) yield;
      }
      this.waiting = missed.reverse();
      cubes.push(podem.takeCube());
    }
    return cubes;
  }
}

/** Static compaction: puts each cube into the first group that it agrees with. Gives each group's cube and members. */
export function mergeCubes(cubes: readonly TestCube[]): { cube: TestCube; members: number[] }[] {
  const groups: { literals: Set<number>; members: number[] }[] = [];
  for (const [index, cube] of cubes.entries()) {
    let group = groups.find(({ literals }) => !cube.some((literal) => literals.has(literal ^ 1)));
    if (!group) {
      group = { literals: new Set(), members: [] };
      groups.push(group);
    }
    for (const literal of cube) group.literals.add(literal);
    group.members.push(index);
  }
  return groups.map(({ literals, members }) => ({ cube: Int32Array.from(literals), members }));
}
