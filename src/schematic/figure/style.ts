import { TAG_SIZE } from './figure.ts';

/**
 * The rules for a figure, inside an element of class `figure`. They are text so that the page and an exported file
 * share them. Each class differs in width or dashes as well as in colour.
 */
export const FIGURE_STYLE: string = `
text{font-family:var(--font)}
.middle{text-anchor:middle}
.end{text-anchor:end}
.wire{fill:none;stroke:var(--ink-soft);stroke-width:1.5;stroke-linejoin:round}
.dots{fill:var(--ink-soft);stroke:var(--ink-soft);stroke-width:1.5}
.body{fill:var(--surface);stroke:var(--ink);stroke-width:1.7;stroke-linejoin:round}
.broken{stroke-dasharray:5 3}
.lines{fill:none;stroke:var(--ink);stroke-width:1.7;stroke-linecap:round;stroke-linejoin:round}
.heat{fill:var(--rex)}
.name{fill:var(--ink);font-size:13px;font-style:italic}
.heat~.pin{fill:var(--ink)}
.pin{fill:var(--ink-soft);font-size:10px}
.sign{fill:var(--ink);font-size:12px;font-weight:600}
.value{fill:var(--ink-soft)}
.box{fill:var(--surface);stroke:var(--ink-soft);stroke-width:1.2}
.zero .wire{stroke:var(--wire-0);stroke-width:1.3}
.zero .dots{fill:var(--wire-0);stroke:var(--wire-0)}
.one .wire{stroke:var(--wire-1);stroke-width:1.9}
.one .dots{fill:var(--wire-1);stroke:var(--wire-1)}
.rex .wire{stroke-width:3.6}
.fex .wire{stroke-width:2.6;stroke-dasharray:7 4}
.pex .wire{stroke-width:3;stroke-dasharray:.1 5.5;stroke-linecap:round}
${['rex', 'fex', 'pex']
  .map(
    (kind) => `.${kind} .wire{stroke:var(--${kind})}
.${kind} .dots{fill:var(--${kind});stroke:var(--${kind});stroke-width:3.6}
.${kind} .box{stroke:var(--${kind});stroke-width:1.8}
.${kind} .value{fill:var(--${kind});font-weight:700}`,
  )
  .join('\n')}
.halo{fill:none;stroke:none;stroke-width:11;stroke-linejoin:round}
.selected .halo{stroke:var(--accent);stroke-opacity:.22}
.path .halo{stroke:var(--glow);stroke-opacity:1}
.focus .halo{stroke:var(--glow);stroke-opacity:1}
.focus .box{fill:var(--glow);stroke:var(--ink);stroke-width:2.8}
.focus .name{font-weight:700}
.focus .head .body{fill:var(--glow);stroke-width:3}
.selected .head .body{stroke:var(--accent);stroke-width:2.8}
.selected .name{font-weight:700}
.picked .halo{stroke:var(--accent);stroke-opacity:.3}
.differs .halo{stroke:var(--accent);stroke-opacity:.16}
.right .halo{stroke:var(--good);stroke-opacity:.25}
.wrong .halo{stroke:var(--bad);stroke-opacity:.25}
.badge{fill:var(--accent)}
.right .badge{fill:var(--good)}
.wrong .badge{fill:var(--bad)}
.tick{fill:none;stroke:var(--paper);stroke-width:1.8;stroke-linecap:round;stroke-linejoin:round}
.faded{opacity:.25}
.plate{fill:var(--ink)}
.tag{fill:var(--paper);font-size:${TAG_SIZE}px}
.sheet{fill:var(--surface-2);fill-opacity:.55;stroke:var(--line)}
.heading{fill:var(--ink-soft);font-size:13px;font-weight:600}
.current .sheet{stroke:var(--accent);stroke-width:1.6}
.current .heading{fill:var(--accent)}
.meaning{fill:var(--ink);font-size:12px}
.large .name{font-size:17px}
.large .heading{font-size:17px}
.large .body{stroke-width:2.4}
.large .lines{stroke-width:2.4}
.large .net .dots{stroke-width:4}
.large .rex .dots{stroke-width:6}
.large .halo{stroke-width:14}
.large .wire{stroke-width:2.2}
.large .one .wire{stroke-width:2.8}
.large .rex .wire{stroke-width:5}
.large .fex .wire{stroke-width:3.8}
.large .pex .wire{stroke-width:4.2;stroke-dasharray:.1 7}`
  .replace(/\n/g, '\n.figure ')
  .trim();
