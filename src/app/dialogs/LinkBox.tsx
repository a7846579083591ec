import { type ReactNode, useMemo } from 'react';
import { encode } from 'uqr';
import { counted } from '../../base/wording.ts';
import { COMFORTABLE_LINK_LENGTH, LONGEST_LINK_IN_FIREFOX, linkTo } from '../../document/link.ts';
import { Folded } from '../kit/controls.tsx';
import { copyText, download } from '../kit/download.ts';
import './dialogs.css';

/** The most bytes that a QR code holds. */
const LONGEST_QR = 2953;

export const pageAddress = (): string => location.origin + location.pathname;

/** The link to a stored document or lesson, if every browser would open it. */
export const linkHere = (stored: object): string | undefined => linkTo(pageAddress(), stored, LONGEST_LINK_IN_FIREFOX);

export function QrCode({ link }: { readonly link?: string }): ReactNode {
  const code = useMemo(() => (link && link.length <= LONGEST_QR ? encode(link, { border: 4 }) : undefined), [link]);
  if (!code) return <p className="soft">This link is too long for a QR code.</p>;
  const modules = code.data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg className="qr" viewBox={`0 0 ${code.size} ${code.size}`} role="img" aria-label="QR code of the link">
      <path d={modules.join('')} />
    </svg>
  );
}

export function Copyable({ label, text, primary }: { label: string; text: string; primary?: boolean }): ReactNode {
  return (
    <div className="row">
      <input className="grow mono" readOnly aria-label={label} value={text} onFocus={({ target }) => target.select()} />
      <button type="button" className={primary ? 'primary' : undefined} onClick={() => copyText(text, label)}>
        Copy {label.toLowerCase()}
      </button>
    </div>
  );
}

/** All the ways to hand on a stored document or lesson. */
export function LinkBox({ stored, name }: { readonly stored: object; readonly name?: string }): ReactNode {
  const link = useMemo(() => linkHere(stored), [stored]);
  const long = !link || link.length > COMFORTABLE_LINK_LENGTH;
  const source = `${link}&embed`.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  const snippet = `<iframe src="${source}" title="xlens" width="100%" height="560" allow="fullscreen" style="border:1px solid #ccc"></iframe>`;
  return (
    <>
      {link && <Copyable label="Link" text={link} primary={!long} />}
      <div className="row">
        <p className="soft grow">
          {link ? `${counted(link.length, 'character')}. ` : 'This is too large for a link. '}
          {long ? link && 'Mail and chat may cut a link this long. ' : 'The link holds it all, and no server sees it.'}
          {long && 'Send it as a file.'}
        </p>
        <button
          type="button"
          className={long ? 'primary' : undefined}
          onClick={() => download('.xlens.json', JSON.stringify(stored, null, 2), 'application/json', name)}
        >
          Save as file
        </button>
      </div>
      {link && (
        <>
          <Folded title="QR code">
            <QrCode link={link} />
          </Folded>
          <Folded title="Embed in a page">
            <Copyable label="Snippet" text={snippet} />
          </Folded>
        </>
      )}
    </>
  );
}
