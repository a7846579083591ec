/**
 * What panels and dialogs are made of. This file is the contract of a side panel, with hooks for its settings and for
 * painting over the schematic. The others are controls and prose, with tables and charts in data/. None knows an analysis.
 */
import { type ComponentType, createContext, useCallback, useContext, useEffect, useMemo } from 'react';
import * as v from 'valibot';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import type { Document } from '../../document/document.ts';
import { edit, look } from '../state/document/history.ts';
import { addOverlay, useStore } from '../state/store.ts';
import type { Overlay } from '../state/types.ts';

/** What a lesson's `choice` question is asked of. */
export interface Asked {
  readonly netlist: Netlist;
  readonly tests: readonly Test[];
  /** The panel's settings in the step's document, unchecked. */
  readonly settings: unknown;
  /** The question's subject, such as a fault's name. */
  readonly about: string;
}

/** Computes the right option of a `choice` question, spelt as the lesson spells it, and the evidence in a sentence. */
export type Answerer = (asked: Asked) => Promise<{ answer: string; evidence: string }>;

/** The default export of `panels/<id>/panel.ts`. It is in the first view's bundle, so it imports nothing eagerly. */
export interface Panel {
  readonly title: string;
  /** The tab's place, which also says what question it stands under: see panels/registry.ts. */
  readonly order: number;
  /** The settings that it gets when a user first turns to it, where those differ from a stored document's defaults. */
  readonly firstSettings?: (document: Document) => object | undefined;
  /** Without it, the panel has a tab for every circuit. */
  readonly suits?: (netlist: Netlist) => boolean;
  readonly load: () => Promise<{ default: ComponentType }>;
  readonly answers?: () => Promise<{ default: Readonly<Record<string, Answerer>> }>;
}

/** False inside a panel whose tab is in the background. Such a panel keeps its results, but starts and paints nothing. */
export const ActiveContext = createContext(true);

/** Checks a panel's stored settings. Every entry of `schema` needs a default. */
export function settingsFrom<T>(schema: v.GenericSchema<unknown, T>, stored: unknown): T {
  const result = v.safeParse(schema, stored ?? {});
  return result.success ? result.output : v.parse(schema, {});
}

/**
 * A panel's settings, which live in the document and so travel in links. An entry keeps its identity until it changes,
 * so it can be a dependency of `useMemo`.
 */
export function usePanelSettings<T extends object>(
  id: string,
  schema: v.GenericSchema<unknown, T>,
): [settings: T, change: (change: Partial<T>, undoable?: boolean) => void] {
  const stored = useStore((state) => state.document.panels[id]);
  const identities = useMemo(() => new Map<string, [string, unknown]>(), []);
  const settings = useMemo(() => {
    const entries = Object.entries(settingsFrom(schema, stored)).map(([key, value]) => {
      const text = JSON.stringify(value);
      if (!identities.has(key) || identities.get(key)?.[0] !== text) identities.set(key, [text, value]);
      return [key, identities.get(key)?.[1]];
    });
    return Object.fromEntries(entries) as T;
  }, [schema, stored, identities]);
  const change = useCallback(
    (changes: Partial<T>, undoable = false) =>
      (undoable ? edit : look)(({ panels }) => ({
        panels: { ...panels, [id]: { ...(panels[id] as object), ...changes } },
      })),
    [id],
  );
  return [settings, change];
}

/** Whether the document has settings for a panel, and so has asked its question on purpose. */
export const useAsked = (id: string): boolean => useStore((state) => state.document.panels[id] !== undefined);

/** Lays `overlay`, which must be memoised, over the schematic and the waveforms while the panel is on show. */
export function useOverlay(overlay: Overlay | undefined): void {
  const active = useContext(ActiveContext);
  useEffect(() => {
    return overlay && active ? addOverlay(overlay) : undefined;
  }, [overlay, active]);
}
