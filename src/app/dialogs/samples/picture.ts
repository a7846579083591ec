// The picture on a sample's tile. It is drawn from the sample's files when it is wanted, so it is never out of date.
import { hasState } from '../../../document/stimulus.ts';
import { readPatternFile } from '../../../formats/patterns/patterns.ts';
import type { NetClass } from '../../../logic/values/classes.ts';
import { layOutFolded } from '../../../schematic/blocks/first-view.ts';
import { toSvg } from '../../../schematic/figure/svg.ts';
import { runElk } from '../../canvas/layout-worker.ts';
import { SAMPLE_FILES } from '../../state/document/sample-files.ts';
import { filesOf, type Sample } from '../../state/document/samples.ts';
import { pool } from '../../state/pool.ts';

/** It has a tile's proportions, so a long circuit wraps to fill one. */
const ROOM = { width: 900, height: 400 };

async function draw(sample: Sample): Promise<string> {
  const { circuit, patterns } = filesOf(SAMPLE_FILES, sample);
  const netlist = await pool.read(circuit);
  const tests = patterns ? readPatternFile(patterns, netlist) : [];
  const shown = sample.view?.frame ?? 0;
  const [test, frame] = hasState(netlist) ? [tests[0], shown] : [tests[shown], 0];
  let classes: Uint8Array | undefined;
  if (test)
    await pool.run(
      'ladder.ladder',
      netlist,
      { test, engines: ['exact'], nodeLimit: 1 },
      {
        onReports(reports) {
          for (const { chunk } of reports) if (chunk?.frame === frame) classes = chunk.classes;
        },
      },
    );
  const settings = { room: ROOM, large: true };
  const drawing = await layOutFolded(netlist, { open: [] }, runElk, settings);
  const painter = (net: number) => ({ netClass: classes?.[net] as NetClass | undefined });
  const { text } = toSvg(drawing, { title: sample.title, netlist, painter, frame, legend: false });
  return `data:image/svg+xml,${encodeURIComponent(text)}`;
}

const drawn = new Map<string, string>();
let queue: Promise<unknown> = Promise.resolve();

/** The picture's address. They are drawn one at a time, so that a sample that is opened waits for one at most. */
export async function pictureOf(sample: Sample, signal: AbortSignal): Promise<string> {
  const known = drawn.get(sample.id);
  if (known) return known;
  const turn = queue.then(() => {
    signal.throwIfAborted();
    return draw(sample);
  });
  queue = turn.catch(() => {});
  const picture = await turn;
  drawn.set(sample.id, picture);
  return picture;
}
