import { grown } from '../../base/int-list.ts';

const DECAY = 0.93;
const RESCALE_AT = 1e100;

/** The decision order: a binary heap of variables, the one most active in recent conflicts first (VSIDS). */
export class VariableOrder {
  size = 0;
  private heap: Int32Array = new Int32Array(0);
  /** By variable, 1 more than its place in the heap, or 0. */
  private place: Int32Array = new Int32Array(0);
  private activity = new Float64Array(0);
  private increment = 1;

  reserve(capacity: number): void {
    this.heap = grown(this.heap, capacity);
    this.place = grown(this.place, capacity);
    const activity = new Float64Array(capacity);
    activity.set(this.activity);
    this.activity = activity;
  }

  /** Forgets the activities of the first `variables` variables too. */
  reset(variables: number): void {
    this.clear();
    this.activity.fill(0, 0, variables);
    this.increment = 1;
  }

  clear(): void {
    while (this.size > 0) this.place[this.heap[--this.size]] = 0;
  }

  insert(variable: number): void {
    if (this.place[variable] === 0) this.raise(variable, this.size++);
  }

  bump(variable: number): void {
    const { activity } = this;
    activity[variable] += this.increment;
    if (activity[variable] > RESCALE_AT) {
      for (let i = 0; i < activity.length; i++) activity[i] /= RESCALE_AT;
      this.increment /= RESCALE_AT;
    }
    if (this.place[variable] !== 0) this.raise(variable, this.place[variable] - 1);
  }

  decay(): void {
    this.increment /= DECAY;
  }

  pop(): number {
    const { heap, place, activity } = this;
    const top = heap[0];
    const size = --this.size;
    const last = heap[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      heap[at] = heap[child];
      place[heap[at]] = at + 1;
      at = child;
    }
    heap[at] = last;
    place[last] = at + 1;
    place[top] = 0;
    return top;
  }

  private raise(variable: number, from: number): void {
    const { heap, place, activity } = this;
    let at = from;
    while (at > 0 && activity[heap[(at - 1) >> 1]] < activity[variable]) {
      heap[at] = heap[(at - 1) >> 1];
      place[heap[at]] = at + 1;
      at = (at - 1) >> 1;
    }
    heap[at] = variable;
    place[variable] = at + 1;
  }
}
