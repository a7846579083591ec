import type { ProtocolResult } from '../../../analyses/protocol/check.ts';
import type { CellReport } from '../../../analyses/protocol/report.ts';
import { describeCell, describeVerdict } from '../../../analyses/protocol/wording.ts';
import { positionsOf } from '../../../circuit/lookup.ts';
import { type Answerer, type Asked, settingsFrom } from '../../kit/panel.ts';
import { pool } from '../../state/pool.ts';
import { protocolOf, protocolSchema } from './settings.ts';

/** Checks the first test, always with the exact engine at hand. */
async function checked({ netlist, tests, settings }: Asked): Promise<[ProtocolResult, string[]]> {
  const protocol = protocolOf(netlist, tests[0], { ...settingsFrom(protocolSchema, settings), exact: true });
  const names = protocol.cells.map((cell) => netlist.flipFlops.names[cell]);
  return [await pool.run('protocol.check', netlist, protocol), names];
}

/** `pass`, `fail` or `undecided`. */
const judged =
  (field: 'verdict' | 'byRules'): Answerer =>
  async (asked) => {
    const [result] = await checked(asked);
    return { answer: result[field], evidence: describeVerdict(result) };
  };

/** Something of the cell `about`. */
const ofCell =
  (read: (report: CellReport) => string): Answerer =>
  async (asked) => {
    const [{ check, cells }, names] = await checked(asked);
    const report = cells[positionsOf([asked.about], names, 'cell')[0]];
    return { answer: read(report), evidence: `${asked.about} ${describeCell(check, report)}.` };
  };

export default {
  verdict: judged('verdict'),
  byRules: judged('byRules'),
  value: ofCell(({ value }) => value ?? 'nothing'),
  frame: ofCell(({ frame }) => (frame === undefined ? 'never' : `frame ${frame}`)),
};
