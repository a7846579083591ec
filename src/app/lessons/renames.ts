// A student may rename nets in Draw. The step and the answer keep the names that were asked about, and so does the mark.
import { useMemo } from 'react';
import type * as v from 'valibot';
import type { Answer } from '../../document/hand-in.ts';
import { type Renaming, type Renamings, withNames } from '../../document/mentions.ts';
import { mention } from '../../document/names.ts';
import { useStore } from '../state/store.ts';
import { type Session, useClassroom } from './classroom.ts';

type Renamed = NonNullable<Answer['renamed']>;

const PROSE = mention('prose');

/** `forward` leads from the step's names to those on the page. */
export function renamingsIn({ renamed = [] }: { readonly renamed?: Renamed }): Renamings {
  const [now, asked] = [new Map(renamed), new Map(renamed.map(([was, is]) => [is, was]))];
  return {
    forward: (name) => now.get(name) ?? name,
    // A new net that has taken a name which was given up is not the net that had it.
    back: (name) => asked.get(name) ?? (now.has(name) ? `${name} (new)` : name),
  };
}

/** The session's list after one more renaming. */
export function renamedFurther(session: Session, rename: Renaming): Renamed {
  const { forward } = renamingsIn(session);
  const all = session.nets.map((name): [string, string] => [name, rename(forward(name, 'net'), 'net')]);
  return all.filter(([was, is]) => was !== is);
}

/** A part of the step or of the answer, with the names that the page has now. */
export const asShown = <T>(session: Pick<Session, 'renamed'>, schema: v.GenericSchema<unknown, T>, value: T): T =>
  withNames(schema, value, renamingsIn(session).forward);

export const shownText = (session: Pick<Session, 'renamed'>, text: string): string => asShown(session, PROSE, text);

/** By node of the circuit on show, the name that the step knows it by. */
export function useAskedNames(): readonly string[] | undefined {
  const names = useStore((state) => state.netlist?.names);
  const renamed = useClassroom((classroom) => classroom.session?.renamed);
  return useMemo(() => {
    const { back } = renamingsIn({ renamed });
    return renamed?.length ? names?.map((name) => back(name, 'net')) : names;
  }, [names, renamed]);
}
