import { memo, type ReactNode } from 'react';
import { CLASS_NAMES } from '../../logic/values/classes.ts';
import { netFigure } from '../../schematic/figure/figure.ts';
import type { NetPaint } from '../../schematic/figure/paint.ts';
import type { DrawnNet } from '../../schematic/layout/drawing.ts';
import { toReact } from './shapes.ts';

/** The paint comes spread out, so that a net whose paint has not changed is not drawn again. */
interface NetProps extends NetPaint {
  readonly net: DrawnNet;
  readonly textSize: number;
  readonly current: boolean;
  readonly initial: boolean;
  readonly selected: boolean;
  readonly description?: string;
  /** Whether a click on the value box does anything. */
  readonly cycles: boolean;
  /** Which of its controls is the drawing's one tab stop. */
  readonly tabStop?: 'net' | 'value';
}

export const Net = memo(function Net(props: NetProps): ReactNode {
  const { net, netClass, tabStop } = props;
  const value = netClass === undefined ? '' : `, ${props.label ?? CLASS_NAMES[netClass]}`;
  const description = props.description ?? net.name + value;
  const isStub = net.driver.part.symbol === 'stub';
  const controls = {
    net: {
      role: 'button',
      tabIndex: tabStop === 'net' ? 0 : -1,
      'data-stop': net.id,
      'aria-label': isStub ? `Show the logic before ${description}` : description,
      'aria-pressed': String(props.selected),
    },
    value: props.cycles
      ? { role: 'button', tabIndex: tabStop === 'value' ? 0 : -1, 'aria-label': `Change ${net.name}${value}` }
      : undefined,
  };
  return toReact(netFigure(net, { ...props, paint: props, controls }));
});
