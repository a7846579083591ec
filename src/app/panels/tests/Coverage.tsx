import { type ReactNode, useMemo } from 'react';
import { countBits, percentUnspecified } from '../../../analyses/atpg/bits.ts';
import type { AtpgOptions } from '../../../analyses/atpg/options.ts';
import { detectedByFrames, summarise } from '../../../analyses/atpg/verdict.ts';
import { counted } from '../../../base/wording.ts';
import { writePatternFile } from '../../../formats/patterns/patterns.ts';
import { fitsAtalanta } from '../../../formats/patterns/write-atalanta.ts';
import { Figures } from '../../kit/controls.tsx';
import { Plot, type Series, StackedBar } from '../../kit/data/charts.tsx';
import { download } from '../../kit/download.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { loadTests } from '../../state/document/actions.ts';
import { pool } from '../../state/pool.ts';
import type { Generation, Verdicts } from './useGeneration.ts';

interface Props {
  readonly generation: Generation;
  readonly options: AtpgOptions;
  readonly faults: number;
}

/** Figure 6 of Erb et al. for this circuit, what became of the faults, and the tests to take away. */
export function Coverage({ generation: { job, exact, ternary, tests }, options, faults }: Props): ReactNode {
  const netlist = useNetlist();
  const { frames, access } = options;
  const series = useMemo(() => {
    const curve = (verdicts: Verdicts): [number, number][] =>
      detectedByFrames(verdicts, frames).map((count, shorter) => [
        shorter + 1,
        Math.floor((1000 * count) / (faults || 1)) / 10,
      ]);
    const lines: Series[] = [{ label: 'exact', points: curve(exact), colour: 'var(--fex)' }];
    if (ternary) lines.push({ label: 'three-valued', points: curve(ternary), colour: 'var(--pex)', line: 'dashed' });
    return lines;
  }, [exact, ternary, frames, faults]);
  const { detected, untestable, neverTestable, aborted } = useMemo(() => summarise(exact, 0), [exact]);
  const parts = [
    { label: 'detected', value: detected, colour: 'var(--good)' },
    { label: `no test in ${counted(frames, 'frame')}`, value: untestable - neverTestable, colour: 'var(--wire-0)' },
    { label: 'never testable', value: neverTestable, colour: 'var(--wire-1)' },
    { label: 'aborted', value: aborted, colour: 'var(--bad)' },
  ];
  const coverages = series.map(({ label, points }): [string, string] => [
    ternary ? `${label} coverage` : 'coverage',
    `${points[frames - 1][1]}%`,
  ]);
  const hasCubes = options.cubes && job.status === 'done';
  const unspecified = useMemo(
    (): [string, string][] =>
      hasCubes ? [['bits left X', percentUnspecified(countBits(netlist, access, tests))]] : [],
    [hasCubes, netlist, access, tests],
  );
  const saveForAtalanta = async (): Promise<void> =>
    download('.test', await pool.run('atpg.atalantaText', netlist, { tests }));
  return (
    <>
      <Figures items={[...coverages, [tests.length === 1 ? 'test' : 'tests', tests.length], ...unspecified]} />
      {frames > 1 && <Plot series={series} xLabel="frames" yLabel="fault coverage, %" />}
      <StackedBar total={faults} parts={parts.filter(({ value }) => value > 0)} />
      {tests.length > 0 && (
        <div className="row">
          <button type="button" onClick={() => loadTests(tests)}>
            Load all tests
          </button>
          <button type="button" onClick={() => download('.pat', writePatternFile(netlist, tests, access.scan))}>
            Save as patterns
          </button>
          {fitsAtalanta(netlist, access.scan, tests[tests.length - 1].frames.length) && (
            <button type="button" onClick={saveForAtalanta}>
              Save for Atalanta
            </button>
          )}
        </div>
      )}
    </>
  );
}
