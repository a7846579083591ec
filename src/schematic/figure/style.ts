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
.heat{fill:var(--accent)}
.name{fill:var(--ink);font-size:13px;font-style:italic}
.heat~.pin{fill:var(--ink)}
.pin{fill:var(--ink-soft);font-size:13px}
.title{fill:var(--ink);font-size:13px;font-weight:700}
.count{font-size:13px}
.word{font-family:var(--mono);font-size:13px}
.solid{fill:var(--wire-1)}
.sign{fill:var(--ink);font-size:13px;font-weight:600}
.value{fill:var(--ink-soft)}
.box{fill:var(--surface);stroke:var(--ink-soft);stroke-width:1.2}
.strand{fill:none;stroke-width:5.5;stroke-linejoin:round}
.strand-known{stroke:var(--wire-0)}
.strand-fex.alone{stroke-dasharray:10 4}
.strand-pex.alone{stroke-dasharray:4 4}
.knots{fill:var(--wire-0)}
.digits-known{fill:var(--ink-soft)}
.word .digits-fex{text-decoration:underline}
.block .lines{stroke:var(--line);stroke-width:1}
.closed .body{fill:var(--surface-2)}
.open .body{fill:var(--surface-2);fill-opacity:.5;stroke:var(--wire-0);stroke-width:1.2}
.born .event{fill:var(--rex)}
.cancels .event{fill:var(--fex)}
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
.${kind} .value{fill:var(--${kind});font-weight:700}
.${kind} .solid{fill:var(--${kind})}
.strand-${kind}{stroke:var(--${kind})}
.bus-${kind} .knots{fill:var(--${kind})}
.bus-${kind} .box{stroke:var(--${kind});stroke-width:1.8}
.digits-${kind}{fill:var(--${kind});font-weight:700}`,
  )
  .join('\n')}
.halo{fill:none;stroke:none;stroke-width:11;stroke-linejoin:round}
.selected .halo{stroke:var(--accent);stroke-opacity:.22}
.path .halo{stroke:var(--halo);stroke-opacity:1}
.focus .halo{stroke:var(--halo);stroke-opacity:1}
.focus .box{fill:var(--glow);stroke:var(--ink);stroke-width:2.8}
.focus .name{font-weight:700}
.focus .head .body{fill:var(--glow);stroke-width:3}
.selected .head .body{stroke:var(--accent);stroke-width:2.8}
.closed.path .body{fill:var(--glow);fill-opacity:.45}
.closed.focus .body{fill:var(--glow);stroke-width:3}
.closed.selected .body{stroke:var(--accent);stroke-width:2.8}
.closed.picked .body{stroke:var(--accent);stroke-width:2.8}
.closed.differs .body{stroke:var(--accent);stroke-width:2.8}
.bus .halo{stroke-width:14}
.selected .name{font-weight:700}
.picked .halo{stroke:var(--accent);stroke-opacity:.3}
.differs .halo{stroke:var(--accent);stroke-opacity:.16}
.hidden-x .halo{stroke:var(--rex);stroke-opacity:.2}
.hidden-x .badge{fill:var(--rex)}
.closed.hidden-x .body{stroke:var(--rex);stroke-width:2.8}
.right .halo{stroke:var(--good);stroke-opacity:.25}
.wrong .halo{stroke:var(--bad);stroke-opacity:.25}
.badge{fill:var(--accent)}
.right .badge{fill:var(--good)}
.wrong .badge{fill:var(--bad)}
.tick{fill:none;stroke:var(--paper);stroke-width:1.8;stroke-linecap:round;stroke-linejoin:round}
.faded{opacity:.25}
.plate{fill:var(--ink)}
.tag{fill:var(--paper);font-size:13px}
.sheet{fill:var(--surface-2);fill-opacity:.55;stroke:var(--line)}
.flow{fill:none;stroke:var(--ink-soft);stroke-width:1.4;stroke-linecap:round;stroke-linejoin:round}
.heading{fill:var(--ink-soft);font-size:13px;font-weight:600}
.current .sheet{stroke:var(--accent);stroke-width:1.6}
.current .heading{fill:var(--accent)}
.meaning{fill:var(--ink);font-size:12px}
${['name', 'heading', 'pin', 'title', 'count', 'word', 'sign', 'tag'].map((kind) => `.large .${kind}{font-size:17px}`).join('\n')}
.large .strand{stroke-width:7.5}
.large .body{stroke-width:2.4}
.large .head .lines{stroke-width:2.4}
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
