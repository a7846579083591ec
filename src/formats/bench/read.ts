/**
 * The `.bench` format, which is also the one that the page draws in. A scanner cuts the text into statements, and the
 * reader hands each straight to the netlist's builder, flattening blocks as they are used. `edit.ts` changes the text
 * in place, so that comments and order survive a drawing.
 */
import type { Netlist } from '../../circuit/netlist.ts';
import { lowerTime } from '../../elaborate/time/time.ts';
import type { CircuitSource } from '../source.ts';
import { draftBench } from './reader.ts';

export const readBench = (source: CircuitSource): Netlist => lowerTime(draftBench(source));
