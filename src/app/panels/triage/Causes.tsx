import { type ReactNode, useState } from 'react';
import type { Cause } from '../../../analyses/triage/report.ts';
import { detailOf } from '../../../analyses/triage/summary.ts';
import { findNet } from '../../../circuit/lookup.ts';
import { type Document, storedDocument } from '../../../document/document.ts';
import { LinkBox } from '../../dialogs/LinkBox.tsx';
import { Dialog } from '../../kit/Dialog.tsx';
import { Shortened } from '../../kit/Shortened.tsx';
import { openOwnDocument } from '../../state/document/open.ts';
import { excerptOf, type Sighting, tellStory } from './actions.ts';
import { useErrand } from './useErrand.ts';

type Context = Pick<Sighting, 'netlist' | 'run' | 'resets'>;

interface Props {
  readonly context: Context;
  readonly causes: readonly Cause[];
  /** A cause that it tells of is not told again. */
  readonly headline?: string;
  readonly onTry: (flipFlops: readonly string[]) => void;
}

const FIRST_SHOWN = 3;
const MORE = 20;

function CauseCard({ context, cause, headline, onTry }: Omit<Props, 'causes'> & { readonly cause: Cause }): ReactNode {
  const [busy, start] = useErrand();
  const [shared, setShared] = useState<Document>();
  const { netlist } = context;
  const sighting = { ...context, cause, net: findNet(netlist, cause.net), frame: cause.frame - 1 };
  const isReal = cause.verdict === 'real';
  const flipFlops = isReal
    ? netlist.flipFlops.names.filter((name) => name === cause.name || name.startsWith(`${cause.name}[`))
    : [];
  return (
    <li className={`cause ${cause.verdict}`} data-cause={cause.name} aria-busy={busy}>
      <div className="row">
        <span className={`badge ${isReal ? 'rex' : 'fex0'}`}>{cause.verdict} X</span>
        <b className="mono clipped">{cause.register ?? cause.name}</b>
      </div>
      {!headline?.includes(cause.sentence) && (
        <p>
          <Shortened text={cause.sentence} />
        </p>
      )}
      <p className="soft">
        <Shortened text={detailOf(cause)} whole={() => detailOf(cause, Infinity)} />
      </p>
      <div className="row">
        <button type="button" onClick={() => start((signal) => tellStory(sighting, signal))}>
          Show its story
        </button>
        {flipFlops.length > 0 && (
          <button type="button" className="link" onClick={() => onTry(flipFlops)}>
            Try a reset
          </button>
        )}
        <button
          type="button"
          className="link"
          onClick={() => start(async (signal) => setShared((await excerptOf(sighting, signal)).document))}
        >
          Share this cause
        </button>
      </div>
      {busy && <progress aria-label="Tracing it back" />}
      {shared && (
        <Dialog title="Share this cause" onClose={() => setShared(undefined)}>
          <p>{shared.note}</p>
          <LinkBox stored={storedDocument(shared)} name="cause" />
          <div className="row">
            <button type="button" onClick={() => openOwnDocument(shared)}>
              Open it here
            </button>
          </div>
        </Dialog>
      )}
    </li>
  );
}

export function Causes({ title, causes, ...rest }: Props & { readonly title: string }): ReactNode {
  const [count, setCount] = useState(FIRST_SHOWN);
  if (causes.length === 0) return null;
  return (
    <section className="stack" aria-label={title}>
      <h3>{title}</h3>
      <ol className="causes">
        {causes.slice(0, count).map((cause) => (
          <CauseCard key={cause.sentence} cause={cause} {...rest} />
        ))}
      </ol>
      {causes.length > count && (
        <div className="row">
          <button type="button" className="link" onClick={() => setCount(count + MORE)}>
            Show more ({causes.length - count})
          </button>
        </div>
      )}
    </section>
  );
}
