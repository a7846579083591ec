import type { CubeBudget } from './budget.ts';
import { type Cover, type Cube, hasLiteral, intersects, literalsOf } from './cube.ts';

/** Cubes as a tree of their ascending literals, to find one that covers a given cube without a look at them all. */
export class CubeIndex {
  /** By node; node 0 is the root, so 0 also stands for "none". */
  private readonly literal = [-1];
  private readonly firstChild = [0];
  private readonly sibling = [0];
  private readonly endsCube = [false];
  private readonly stack: number[] = [];

  constructor(
    private readonly budget: CubeBudget,
    cubes: Cover = [],
  ) {
    for (const cube of cubes) this.add(cube);
  }

  add(cube: Cube): void {
    let node = 0;
    for (const literal of literalsOf(cube)) {
      let child = this.firstChild[node];
      while (child !== 0 && this.literal[child] !== literal) child = this.sibling[child];
      if (child === 0) {
        child = this.literal.push(literal) - 1;
        this.firstChild.push(0);
        this.sibling.push(this.firstChild[node]);
        this.endsCube.push(false);
        this.firstChild[node] = child;
      }
      node = child;
      this.budget.spend(4);
    }
    this.endsCube[node] = true;
  }

  /** Whether one of the cubes, by itself, covers `cube`. */
  covers(cube: Cube): boolean {
    const { stack, literal, firstChild, sibling, endsCube } = this;
    let [found, steps] = [endsCube[0], 1];
    stack[0] = 0;
    for (let top = 1; top > 0 && !found; )
      for (let child = firstChild[stack[--top]]; child !== 0; child = sibling[child], steps++)
        if (hasLiteral(cube, literal[child])) {
          found ||= endsCube[child];
          stack[top++] = child;
        }
    this.budget.spend(steps);
    return found;
  }
}

/** Drops each cube that another one covers. The rest keep their order. */
export function absorb(cover: Cover, budget: CubeBudget): Cover {
  if (cover.length < 2) return cover;
  const sizes = cover.map((cube) => literalsOf(cube).length);
  const index = new CubeIndex(budget);
  const kept = cover.map(() => false);
  for (const i of sizes.map((_, i) => i).sort((a, b) => sizes[a] - sizes[b])) {
    kept[i] = !index.covers(cover[i]);
    if (kept[i]) index.add(cover[i]);
  }
  return cover.filter((_, i) => kept[i]);
}

/** `besides` plus the product of two covers, multiplied out and absorbed. */
export function product(left: Cover, right: Cover, budget: CubeBudget, besides: Cover = []): Cover {
  budget.spend(left.length * right.length);
  let cubes = [...besides];
  const index = new CubeIndex(budget, besides);
  for (const a of left) {
    // Most products are absorbed at once, so they share one array until they are kept.
    const both = a.slice();
    for (const b of right) {
      if (!intersects(a, b)) continue;
      for (let i = 0; i < both.length; i++) both[i] = a[i] | b[i];
      if (index.covers(both)) continue;
      index.add(both);
      cubes.push(both.slice());
    }
    if (cubes.length > 4 * budget.maxCubes) cubes = [...budget.admit(absorb(cubes, budget))];
  }
  return budget.admit(absorb(cubes, budget));
}
