import { groupedNames } from '../../../circuit/buses.ts';

/** Unknowns that are shown as one: a run of bits of a bus in one frame, or an unknown by itself. */
export interface SourceGroup {
  readonly name: string;
  /** Indices into the list that was grouped, the highest bit first. */
  readonly members: readonly number[];
}

/** Groups unknowns by their names on the wires, such as `data[3]₂`, in the order in which the groups first appear. */
export function groupedSources(sources: readonly { readonly name: string }[]): SourceGroup[] {
  const buses = new Map<string, { index: number; bit: number; name: string; frame: string }[]>();
  for (const [index, source] of sources.entries()) {
    const [, bus, bit, frame = ''] = /^(.+)\[(\d{1,9})\]([₀-₉]*)$/s.exec(source.name) ?? [];
    const key = bus === undefined ? `${index}` : `${bus}[]${frame}`;
    const bits = buses.get(key) ?? [];
    bits.push({ index, bit: Number(bit), name: source.name.slice(0, source.name.length - frame.length), frame });
    buses.set(key, bits);
  }
  return [...buses.values()].flatMap((bits) => {
    const runs: (typeof bits)[] = [];
    for (const one of bits.sort((a, b) => b.bit - a.bit)) {
      if (runs.at(-1)?.at(-1)?.bit !== one.bit + 1) runs.push([]);
      runs[runs.length - 1].push(one);
    }
    return runs.map((run) => ({
      name: groupedNames(run.map(({ name }) => name))[0] + run[0].frame,
      members: run.map(({ index }) => index),
    }));
  });
}
