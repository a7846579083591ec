import { type ReactNode, useEffect, useState } from 'react';
import { IconButton } from '../kit/Icon.tsx';
import { startPresenting } from '../present/presenting.ts';
import { edit, redo, undo } from '../state/document/history.ts';
import { openEmpty } from '../state/document/open.ts';
import { titleOf } from '../state/storage/autosave.ts';
import { type DialogName, setMode, showDialog, useStore } from '../state/store.ts';
import { toggleTheme } from './theme.ts';

function Opens({ dialog, children }: { readonly dialog: DialogName; readonly children: string }): ReactNode {
  return (
    <button type="button" className={dialog === 'share' ? 'primary' : 'quiet'} onClick={() => showDialog(dialog)}>
      {children}
    </button>
  );
}

function Toggles({ mode, children }: { readonly mode: 'editing' | 'drawing'; readonly children: string }): ReactNode {
  const on = useStore((state) => state[mode]);
  return (
    <button type="button" className="quiet" aria-pressed={on} onClick={() => setMode(mode, !on)}>
      {children}
    </button>
  );
}

function drawNew(): void {
  openEmpty();
  setMode('drawing', true);
}

/** The document's title, which a click turns into a field. */
function Title({ title }: { readonly title: string }): ReactNode {
  const [draft, setDraft] = useState<string>();
  const [keepsFocus, setKeepsFocus] = useState(false);
  if (draft === undefined)
    return (
      <button
        type="button"
        className="quiet header-title clipped"
        title="Rename this document"
        // biome-ignore lint/a11y/noAutofocus: the focus comes back from the field that this button replaces.
        autoFocus={keepsFocus}
        onClick={() => setDraft(title)}
      >
        {title}
      </button>
    );
  const close = (keep: boolean, byKey: boolean): void => {
    if (keep && draft.trim() !== title) edit(() => ({ title: draft.trim() }));
    setKeepsFocus(byKey);
    setDraft(undefined);
  };
  return (
    <input
      className="header-title"
      aria-label="Document title"
      // biome-ignore lint/a11y/noAutofocus: the field appears because the user asked for it.
      autoFocus
      value={draft}
      onFocus={({ target }) => target.select()}
      onChange={({ target }) => setDraft(target.value)}
      onBlur={() => close(true, false)}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== 'Escape') return;
        // Otherwise the same Enter would press the button that takes the focus.
        event.preventDefault();
        close(event.key === 'Enter', true);
      }}
    />
  );
}

export function Header(): ReactNode {
  const title = useStore((state) => (state.opened > 0 ? titleOf(state.document) : ''));
  const canUndo = useStore((state) => state.past.length > 0);
  const canRedo = useStore((state) => state.future.length > 0);
  const [isWhole, setWhole] = useState(false);
  useEffect(() => {
    document.title = title ? `${title} · xlens` : 'xlens';
  }, [title]);
  return (
    <header className="header" data-whole={isWhole || undefined}>
      <h1>
        <img src="icon.svg" alt="" width={22} height={22} />
        xlens
      </h1>
      <nav aria-label="Document">
        <Opens dialog="lessons">Lessons</Opens>
        <Opens dialog="samples">Samples</Opens>
        <button
          type="button"
          className="quiet header-new"
          aria-label="New circuit"
          title="Draw a new circuit"
          onClick={drawNew}
        >
          New
        </button>
        <Opens dialog="open">Open</Opens>
        <Toggles mode="editing">Edit</Toggles>
        <Toggles mode="drawing">Draw</Toggles>
        <IconButton icon="undo" label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton icon="redo" label="Redo" disabled={!canRedo} onClick={redo} />
      </nav>
      {title ? <Title title={title} /> : <span className="header-title" />}
      <nav aria-label="Output">
        <IconButton icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
        <IconButton icon="help" label="Help and shortcuts" onClick={() => showDialog('help')} />
        <button type="button" className="quiet header-present" onClick={startPresenting}>
          Present
        </button>
        <Opens dialog="export">Export</Opens>
        <Opens dialog="share">Share</Opens>
      </nav>
      <IconButton
        icon={isWhole ? 'up' : 'down'}
        label="All tools"
        className="phone-only"
        aria-expanded={isWhole}
        onClick={() => setWhole(!isWhole)}
      />
    </header>
  );
}
