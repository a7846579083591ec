import type { ReactNode } from 'react';
import { version } from '../../../package.json';
import { Folded } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { GLOSSARY } from '../kit/Prose.tsx';
import './dialogs.css';

const SHORTCUTS: Readonly<Record<string, readonly (readonly [keys: string, does: string])[]>> = {
  Anywhere: [
    ['← →', 'Previous and next frame'],
    ['Home End', 'First and last frame'],
    ['1 … 6', 'Choose an engine'],
    ['U', 'Unroll the frames'],
    ['/', 'Find a net'],
    ['Esc', 'Select nothing'],
    ['P', 'Present'],
    ['Ctrl+Z Ctrl+Y', 'Undo and redo'],
    ['?', 'This sheet'],
  ],
  'On the schematic': [
    ['↑ ↓', 'Previous and next net'],
    ['[ ]', 'Back to an input, on to a reader'],
    ['Enter', 'Ask why, change the value, or open a block or bus'],
    ['Shift+Enter', 'Step into a block'],
    ['Backspace', 'Step out of it'],
    ['+ - 0', 'Zoom in, zoom out, fit'],
  ],
  'While drawing': [
    ['Shift+← Shift+→', 'Move the part; also up and down'],
    ['Shift+Enter', 'Select several parts'],
    ['Delete', 'Delete the selection'],
  ],
  'In a story': [
    ['← →', 'Previous and next step'],
    ['Home End', 'First and last step'],
    ['Tab Enter', 'Tell the story of a side input'],
  ],
  'On a waveform': [
    ['0 1 X', 'Set the value'],
    ['a … w', 'Name an unknown; with Shift, its inverse'],
    ['↑ ↓', 'Previous and next net'],
  ],
  Presenting: [
    ['Space PgDn', 'Reveal, then go on'],
    ['PgUp', 'Go back'],
    ['← →', 'In a lesson, its frames first'],
    ['R', 'Hide or reveal everything'],
    ['W', 'Why panel'],
    ['Q', 'QR code of the link'],
    ['Esc', 'Leave'],
  ],
};

export default function HelpDialog(): ReactNode {
  return (
    <Dialog title="Help and shortcuts" wide>
      <p>
        An ordinary simulator shows X on nets whose value is in fact fixed. xlens proves which X's are real and which
        are false. Click an input's value to change it, and a wire to ask why.
      </p>
      <div className="shortcuts">
        {Object.entries(SHORTCUTS).map(([where, rows]) => (
          <section key={where}>
            <h3>{where}</h3>
            <dl>
              {rows.map(([keys, does]) => (
                <div key={keys}>
                  <dt>{keys.split(' ').map((key) => (key === '…' ? key : <kbd key={key}>{key}</kbd>))}</dt>
                  <dd>{does}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <Folded title="Glossary">
        {[...GLOSSARY]
          .sort(([a], [b]) => a.localeCompare(b))
          .map(([term, definition]) => (
            <p key={term}>
              <b>{term}.</b> {definition}
            </p>
          ))}
      </Folded>
      <p className="soft">
        xlens {version}, under the MIT licence. <a href="third-party-notices.txt">Notices for the libraries in it</a>.
      </p>
    </Dialog>
  );
}
