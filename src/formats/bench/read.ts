/**
 * The `.bench` format, which is also the one that the page draws in. A scanner cuts the text into statements, and the
 * reader hands each straight to the netlist's builder, flattening blocks as they are used. `edit.ts` changes the text
 * in place, so that comments and order survive a drawing.
 */
import type { Netlist } from '../../circuit/netlist.ts';
import type { Draft } from '../../elaborate/time/draft.ts';
import { lowerTime } from '../../elaborate/time/time.ts';
import type { CircuitSource } from '../source.ts';
import { withOpenPins } from './open-pin-names.ts';
import { draftBench } from './reader.ts';

/** Lowers a draft's loops and clock edges, and names its open pins. One that has none of these is finished as it is. */
export const finished = (draft: Draft): Netlist => withOpenPins(lowerTime(draft));

export const readBench = (source: CircuitSource): Netlist => finished(draftBench(source));
