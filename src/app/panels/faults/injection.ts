import { useMemo } from 'react';
import { isDetection, isPossibleDetection, pairText, type Sighting } from '../../../analyses/faults/diagnosis/pairs.ts';
import { type Fault, faultName, STEM, writtenFault, writtenNet } from '../../../circuit/faults.ts';
import { type Netlist, Role } from '../../../circuit/netlist.ts';
import { hasState } from '../../../document/stimulus.ts';
import { ENGINES, type Engine } from '../../../logic/values/classes.ts';
import { useOverlay } from '../../kit/panel.ts';
import { type JobProgress, useJob } from '../../kit/useJob.ts';
import { sceneOf, useCurrentTest } from '../../state/derived/scene.ts';
import { useStore } from '../../state/store.ts';
import type { Overlay } from '../../state/types.ts';

export interface Injection {
  readonly job: JobProgress;
  /** Under the test on show, the first observation with opposite constants. Frames are the test's. */
  readonly detection?: Sighting;
  /** The first with a constant good value and an unknown faulty one. */
  readonly possible?: Sighting;
}

/** The engine that the page has chosen. One that is no rung of the ladder counts as exact. */
export const useEngine = (): Engine =>
  useStore((state) => ENGINES.find((engine) => engine === state.document.settings.engine) ?? 'exact');

function siteTag(netlist: Netlist, fault: Fault): string {
  const { node, pin } = writtenFault(netlist, fault);
  const branch = netlist.role[node] === Role.Output ? 'output' : netlist.names[writtenNet(netlist, fault)];
  return `${pin === STEM ? '' : `${branch} `}stuck at ${fault.value}`;
}

/** Shows good/faulty pairs and the path of a fault's effect on the schematic and the waveforms. Memoise both. */
export function useInjection(fault: Fault | undefined, scan: readonly number[]): Injection {
  const current = useCurrentTest();
  const { netlist } = current;
  const engine = useEngine();
  const nodeLimit = useStore((state) => state.document.settings.nodeLimit);
  const scene = useStore((state) => (state.guest ? undefined : sceneOf(state)));
  // Without state, the scene runs the page's patterns as one test, so all their columns get pairs at once.
  const { test, offset } = hasState(netlist) || !scene ? current : scene;
  const options = useMemo(
    () => fault && scene && { test, scan, fault, engine, nodeLimit, first: scene.first - offset, count: scene.count },
    [fault, scene, test, offset, scan, engine, nodeLimit],
  );
  const job = useJob('faults.inject', netlist, options);
  const { chunks } = job;
  useOverlay(
    useMemo((): Overlay | undefined => {
      if (!options) return undefined;
      const site = netlist.owner[options.fault.node];
      const tag = siteTag(netlist, options.fault);
      return {
        caption: `Fault ${faultName(netlist, options.fault)}: lit wires show good/faulty values.`,
        paint(net, frame, under) {
          const pair = chunks[frame - offset]?.nets.get(net);
          const paint = pair ? { ...under, label: pairText(pair), mark: 'path' as const } : under;
          return net === site ? { ...paint, tag, mark: 'focus' } : paint;
        },
      };
    }, [netlist, options, chunks, offset]),
  );
  const first = current.offset - offset;
  const sightings = chunks
    .slice(first, first + current.test.frames.length)
    .flatMap((chunk) => chunk.sightings.map((sighting) => ({ ...sighting, frame: sighting.frame - first })));
  return { job, detection: sightings.find(isDetection), possible: sightings.find(isPossibleDetection) };
}
