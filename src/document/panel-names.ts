import * as v from 'valibot';
import { mention, mentions } from './names.ts';

const text = (...type: Parameters<typeof mention>): v.OptionalSchema<v.StringSchema<undefined>, ''> =>
  v.optional(mention(...type), '');

/**
 * By panel, those of its settings that mention nets. The panel spreads them into its own schema. They stand here because
 * a rename must reach the settings of a panel that has not been loaded.
 */
export const PANEL_NAMES = {
  faults: {
    /** The injected fault. */
    fault: v.optional(mention('fault', 'the injected fault')),
    scan: mentions('flip-flop', 'the scan flip-flops of Faults'),
  },
  tests: {
    xInputs: mentions('input', 'the X inputs of Tests'),
  },
  equiv: {
    /** What the second circuit's inputs, and then its outputs, are called in this one. */
    ports: mentions('net'),
  },
  protocol: {
    /** None for the memories, or else all flip-flops. */
    cells: mentions('flip-flop', 'the cells of Protocol'),
  },
  states: {
    /** None for the register whose values have names, or else all flip-flops. */
    registers: mentions('flip-flop', 'the registers of States'),
  },
  'self-check': {
    /** Both as on the command line. */
    code: v.optional(mention('code', 'the output code of Self-check'), 'even-parity'),
    inputCode: text('code', 'the input code of Self-check'),
    /** The faults on the schematic, in the order in which they occur. */
    faults: mentions('fault'),
  },
  triage: {
    /** As `--watch` and `--ignore` take them. */
    watch: text('watches', 'the watches of the X report'),
    ignore: text('watches', 'the nets that the X report ignores'),
    /** The flip-flops that are started at 0, to try the advice. */
    resets: mentions('flip-flop', 'the resets that the X report tries'),
  },
  verify: {
    /** By default the file's scan cells. */
    scan: v.optional(v.array(mention('flip-flop', 'the scan flip-flops of Verify'))),
    constraints: text('values', 'the constraints of Verify'),
    waived: mentions('driver'),
    /** As `--watch` takes them. */
    watch: text('watches', 'the watches of Verify'),
    /** Frames by name, with semicolons between them. */
    setUpByName: text('values', 'the set-up of Verify'),
    /** The observation point that was picked last. */
    point: v.optional(mention('subject')),
  },
};
