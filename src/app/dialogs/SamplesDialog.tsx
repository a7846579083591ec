import type { ReactNode } from 'react';
import { Dialog } from '../kit/Dialog.tsx';
import { go } from '../state/document/routes.ts';
import { SAMPLE_FILES } from '../state/document/sample-files.ts';
import { allSamples } from '../state/document/samples.ts';
import { Tile } from './Tile.tsx';

export default function SamplesDialog(): ReactNode {
  const samples = allSamples(SAMPLE_FILES);
  return (
    <Dialog title="Samples" wide>
      {[...new Set(samples.map(({ group }) => group))].map((group) => (
        <section key={group} className="tiles">
          <h3>{group}</h3>
          {samples
            .filter((sample) => sample.group === group)
            .map(({ id, title, note }) => (
              <Tile key={id} title={title} text={note} onClick={() => go(`sample=${id}`)} />
            ))}
        </section>
      ))}
    </Dialog>
  );
}
