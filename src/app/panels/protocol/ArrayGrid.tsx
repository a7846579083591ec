import { type ReactNode, useMemo } from 'react';
import type { Contents } from '../../../analyses/protocol/check.ts';
import type { Check } from '../../../analyses/protocol/protocol.ts';
import type { CellReport } from '../../../analyses/protocol/report.ts';
import { counted } from '../../../base/wording.ts';

interface Props {
  readonly check: Check;
  /** For each cell, as are `contents` and `reports`. */
  readonly names: readonly string[];
  readonly contents: Contents;
  readonly reports?: readonly CellReport[];
  /** How many of the `frames` have passed. */
  readonly after: number;
  readonly frames: number;
  readonly picked?: number;
}

/** A memory, or the flip-flops that belong to none. */
interface Block {
  readonly memory?: string;
  /** Each row's address, and its cells from left to right. */
  readonly rows: readonly (readonly [address: string, cells: readonly number[]])[];
}

const MEMORY_BIT = /^(.*)\[(\d+)\]\[(\d+)\]$/;
const LOOSE_ROW = 6;
const MOST_ROWS = 8;
const MOST_COLUMNS = 64;
const MOST_BLOCKS = 8;

function blocksOf(names: readonly string[]): Block[] {
  const memories = new Map<string, Map<string, number[]>>();
  const loose: [string, number[]][] = [];
  for (const [cell, name] of names.entries()) {
    const [, memory, address] = MEMORY_BIT.exec(name) ?? [];
    if (memory === undefined) {
      if ((loose.at(-1)?.[1].length ?? LOOSE_ROW) === LOOSE_ROW) loose.push([`${loose.length}`, []]);
      loose[loose.length - 1][1].push(cell);
      continue;
    }
    const words = memories.get(memory) ?? new Map<string, number[]>();
    if (!words.has(address)) words.set(address, []);
    // Bits come lowest first, and are written highest first.
    words.get(address)?.unshift(cell);
    memories.set(memory, words);
  }
  const blocks = Array.from(memories, ([memory, words]): Block => ({ memory, rows: [...words] }));
  return loose.length > 0 ? [...blocks, { rows: loose }] : blocks;
}

const plain = (symbol: string): string => symbol.replace(/^~/, '');

/** A symbol for the eye: ¬ for `~`, and `m2.1` for what `mem[2][1]` held at the start. */
function Glyph({ symbol }: { readonly symbol: string }): ReactNode {
  const name = plain(symbol).replace(MEMORY_BIT, (_, memory, word, bit) => `${memory[0]}${word}.${bit}`);
  return symbol[0] === '~' ? `¬${name}` : name;
}

/** A cell's verdict, from the frame in which it shows. */
function standing({ check, reports, after, frames }: Props, cell: number): 'ok' | 'bad' | 'open' | undefined {
  const report = reports?.[cell];
  if (!report || after < (check === 'init' ? frames : (report.frame ?? frames))) return undefined;
  return report.status === 'ok' ? 'ok' : report.status === 'x' || report.status === 'undecided' ? 'open' : 'bad';
}

const MARKS = { ok: '✓', bad: '✗', open: '?' } as const;

function BlockTable({ block, active, ...props }: Props & { block: Block; active: ReadonlySet<number> }): ReactNode {
  const { names, contents, picked } = props;
  const { memory, rows } = block;
  const rowOf = (wanted: (cell: number) => boolean): number => rows.findIndex(([, cells]) => cells.some(wanted));
  const focus = [rowOf((cell) => active.has(cell)), rowOf((cell) => cell === picked), 0].find((row) => row >= 0) ?? 0;
  const first = focus - (focus % MOST_ROWS);
  const shown = rows.slice(first, first + MOST_ROWS);
  const hidden =
    rows.reduce((sum, [, cells]) => sum + cells.length, 0) -
    shown.flatMap(([, cells]) => cells.slice(0, MOST_COLUMNS)).length;
  return (
    <table aria-label={memory ?? 'flip-flops'}>
      {hidden > 0 && <caption className="soft">{counted(hidden, 'more cell')}; the grid follows the action.</caption>}
      {memory !== undefined && (
        <thead>
          <tr>
            <th scope="col">{memory}</th>
            {shown[0][1].slice(0, MOST_COLUMNS).map((cell) => (
              <th key={cell} scope="col">
                bit {MEMORY_BIT.exec(names[cell])?.[3]}
              </th>
            ))}
          </tr>
        </thead>
      )}
      <tbody>
        {shown.map(([address, cells]) => (
          <tr key={address}>
            {memory !== undefined && <th scope="row">word {address}</th>}
            {cells.slice(0, MOST_COLUMNS).map((cell) => {
              const [symbol, verdict] = [contents.symbols[cell], standing(props, cell)];
              return (
                <td key={cell} title={`${names[cell]} holds ${symbol}`}>
                  {memory === undefined && <small className="clipped">{names[cell]}</small>}
                  <div
                    data-cell={names[cell]}
                    data-kind={symbol === 'X' ? 'x' : /^[01]$/.test(symbol) ? 'constant' : 'named'}
                    data-standing={verdict}
                    className={active.has(cell) || cell === picked ? 'active' : undefined}
                  >
                    <span className="clipped">
                      <Glyph symbol={symbol} />
                    </span>
                    {verdict && <i>{MARKS[verdict]}</i>}
                  </div>
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The cells as a grid of symbols. Those that this frame writes or reads out stand out. */
export function ArrayGrid(props: Props): ReactNode {
  const { check, names, contents, reports, after, frames } = props;
  const blocks = useMemo(() => blocksOf(names), [names]);
  const active = useMemo(() => {
    if (check !== 'readout') return new Set(contents.changed);
    const read = new Set(reports?.flatMap(({ frame, value = '' }) => (frame === after ? plain(value) : [])));
    return new Set([...contents.symbols.keys()].filter((cell) => read.has(plain(contents.symbols[cell]))));
  }, [check, reports, after, contents]);
  return (
    <figure className="array-grid">
      <figcaption className="soft">
        <b>
          {check === 'readout' ? 'In' : 'After'} frame {after} of {frames}.
        </b>{' '}
        Step with ← and →. A ring marks what this frame {check === 'readout' ? 'reads out' : 'changes'}.
      </figcaption>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a grid that scrolls must be reachable by keyboard */}
      <div className="array-blocks" tabIndex={0}>
        {blocks.slice(0, MOST_BLOCKS).map((block) => (
          <BlockTable key={block.memory ?? ''} {...props} block={block} active={active} />
        ))}
        {blocks.length > MOST_BLOCKS && <p className="soft">The list below has the other memories.</p>}
      </div>
    </figure>
  );
}
