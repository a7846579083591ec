// The places in a drawing that can take a click or the keyboard's focus.
import { hasValueBox } from '../../schematic/figure/figure.ts';
import type { Drawing, DrawnNet } from '../../schematic/layout/drawing.ts';

export interface Stop {
  /** That of a wire, or of a block's part. */
  readonly id: string;
  readonly frame: number;
  /** The net's value box, and not the net itself. */
  readonly value: boolean;
}

/** The stop that an event's target belongs to. */
export function stopAt(target: EventTarget): Stop | undefined {
  if (!(target instanceof Element)) return undefined;
  const control = target.closest('.net')?.querySelector('.head') ?? target.closest('[data-stop]');
  const id = control?.getAttribute('data-stop') ?? undefined;
  const frame = target.closest<SVGElement>('[data-frame]')?.dataset.frame;
  if (id === undefined || frame === undefined) return undefined;
  return { id, frame: Number(frame), value: target.closest('.setting[role]') !== null };
}

/** Whether the net's value box is a stop of its own. A bus's is not, for its value is typed into its card. */
export const cyclesIn = (net: DrawnNet, frame: number): boolean => !net.bundle && hasValueBox(net, frame === 0);

/** Where a key moves the focus from `from`, within its frame. A block comes before the wires that leave it or lie in it. */
export function stopAfterKey(key: string, from: Stop, drawing: Drawing, cycles: boolean): Stop | undefined {
  const { frame } = from;
  const { nets, parts } = drawing;
  const at = (id: string | undefined): Stop | undefined => (id === undefined ? id : { id, frame, value: false });
  const current = nets.find(({ id }) => id === from.id);
  const part = current?.driver ?? parts.find((placed) => placed.part.id === from.id);
  const [reader] = current?.readers.filter((placed) => placed.part.outputs.length > 0) ?? [part];
  const feeding = nets.filter((net) => part && net.readers.includes(part));
  if (key === '[' && current && part?.part.block) return at(part.part.id);
  if (key === '[') return at((feeding.find(({ name }) => name === part?.part.inputs[0].net) ?? feeding[0])?.id);
  if (key === ']')
    return at(current && reader?.part.block ? reader.part.id : nets.find(({ driver }) => driver === reader)?.id);
  const stops: Stop[] = [];
  const blocks = parts.filter((placed) => placed.part.block).sort((a, b) => b.x - a.x || b.y - a.y);
  for (const net of nets) {
    while (blocks.length > 0 && blocks[blocks.length - 1].x <= net.driver.x)
      stops.push(at(blocks.pop()?.part.id) as Stop);
    for (const value of cycles && cyclesIn(net, frame) ? [false, true] : [false])
      stops.push({ id: net.id, frame, value });
  }
  for (const block of blocks.reverse()) stops.push(at(block.part.id) as Stop);
  const index = stops.findIndex(({ id, value }) => id === from.id && value === from.value);
  const targets: Record<string, number> = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: -1 };
  return key in targets ? stops.at(targets[key] % stops.length) : undefined;
}
