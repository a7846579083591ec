import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Dialog } from '../../kit/Dialog.tsx';
import { go } from '../../state/document/routes.ts';
import { SAMPLE_FILES } from '../../state/document/sample-files.ts';
import { allSamples, type Sample } from '../../state/document/samples.ts';
import { Tile } from '../Tile.tsx';
import './samples.css';

const SAMPLES = allSamples(SAMPLE_FILES);

const groupsOf = (samples: readonly Sample[]): string[] => [...new Set(samples.map(({ group }) => group))];

function matching(query: string): Sample[] {
  const words = query.toLowerCase().split(/\s+/);
  return SAMPLES.filter(({ id, title, note, group }) =>
    words.every((word) => `${id} ${title} ${note} ${group}`.toLowerCase().includes(word)),
  );
}

/** It is drawn while it is in view. A picture that cannot be drawn leaves its place empty. */
function Picture({ sample }: { readonly sample: Sample }): ReactNode {
  const place = useRef<HTMLSpanElement>(null);
  const [address, setAddress] = useState<string>();
  useEffect(() => {
    let wanted: AbortController | undefined;
    const sight = new IntersectionObserver((entries) => {
      wanted?.abort();
      if (!entries.at(-1)?.isIntersecting) return;
      wanted = new AbortController();
      const { signal } = wanted;
      import('./picture.ts').then(({ pictureOf }) => pictureOf(sample, signal)).then(setAddress, () => {});
    });
    sight.observe(place.current as HTMLElement);
    return () => {
      sight.disconnect();
      wanted?.abort();
    };
  }, [sample]);
  return (
    <span ref={place} className="sample-picture">
      {address && <img src={address} alt="" />}
    </span>
  );
}

export default function SamplesDialog(): ReactNode {
  const [query, setQuery] = useState('');
  const [chosen, setChosen] = useState<string>();
  const found = matching(query);
  const shown = found.filter(({ group }) => !chosen || group === chosen);
  return (
    <Dialog title="Samples" wide>
      <div className="samples">
        <form
          onSubmit={(event) => {
            event.preventDefault();
            if (query && shown[0]) go(`sample=${shown[0].id}`);
          }}
        >
          <input
            type="search"
            aria-label="Search the samples"
            placeholder="Search"
            value={query}
            onChange={({ target }) => {
              setQuery(target.value);
              setChosen(undefined);
            }}
          />
          <nav aria-label="Groups">
            {[undefined, ...groupsOf(found)].map((group) => (
              <button
                key={group ?? ''}
                type="button"
                className="quiet"
                aria-pressed={group === chosen}
                onClick={() => setChosen(group)}
              >
                {group ?? 'All'}{' '}
                <span className="soft">{found.filter((one) => !group || one.group === group).length}</span>
              </button>
            ))}
          </nav>
        </form>
        <div key={chosen} className="stack">
          {shown.length === 0 && <p role="status">No sample has all of these words.</p>}
          {groupsOf(shown).map((group) => (
            <section key={group} className="tiles">
              <h3>{group}</h3>
              {shown
                .filter((sample) => sample.group === group)
                .map((sample) => (
                  <Tile
                    key={sample.id}
                    title={sample.title}
                    text={sample.note}
                    picture={<Picture sample={sample} />}
                    onClick={() => go(`sample=${sample.id}`)}
                  />
                ))}
            </section>
          ))}
        </div>
      </div>
    </Dialog>
  );
}
