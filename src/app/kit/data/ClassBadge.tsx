import type { ReactNode } from 'react';
import type { NetClass } from '../../../logic/values/classes.ts';
import { CLASS_WORDS, classNameOf } from '../../state/derived/painter.ts';

export function ClassBadge({ netClass }: { readonly netClass?: NetClass }): ReactNode {
  return netClass !== undefined && <span className={`badge ${classNameOf(netClass)}`}>{CLASS_WORDS[netClass]}</span>;
}
