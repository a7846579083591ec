import { type ReactNode, useState } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { describeHoldings, holdingsOf } from '../../schematic/blocks/holdings.ts';
import { type Block, blocksOf, lineageOf } from '../../schematic/blocks/tree.ts';
import { Icon } from '../kit/Icon.tsx';
import { usePainter } from '../state/derived/painter.ts';
import { useFrame } from '../state/derived/scene.ts';
import { setView } from '../state/document/history.ts';
import { enterBlock, splitBus } from '../state/document/structure.ts';
import { useStore } from '../state/store.ts';
import './structure.css';

/** A block with more in it shows these, and the rest on request. */
const FIRST_CHILDREN = 60;

interface BranchProps {
  readonly netlist: Netlist;
  readonly block: Block;
  /** From the outermost block down to the one on show. */
  readonly lineage: readonly Block[];
  onPick(block: Block): void;
}

function Branch(props: BranchProps): ReactNode {
  const { netlist, block, lineage, onPick } = props;
  const [expanded, setExpanded] = useState(lineage.includes(block));
  const holdings = holdingsOf(netlist, block.path, usePainter(), useFrame());
  return (
    <li>
      <div>
        {block.children.length > 0 && (
          <button
            type="button"
            className="quiet twist"
            aria-expanded={expanded}
            aria-label={`The blocks in ${block.name}`}
            onClick={() => setExpanded(!expanded)}
          >
            <Icon name={expanded ? 'down' : 'forward'} />
          </button>
        )}
        <button
          type="button"
          className="quiet"
          aria-current={block === lineage.at(-1) || undefined}
          aria-label={`${block.name}. ${describeHoldings(holdings)}`}
          onClick={() => onPick(block)}
        >
          <span className="clipped">{block.name}</span>
          <span className="soft clipped">{block.formula ?? block.type}</span>
          {holdings.real > 0 && <b className="is-rex">{holdings.real} real</b>}
          {holdings.false > 0 && <b className="is-fex">{holdings.false} false</b>}
          {holdings.unresolved > 0 && <b className="is-pex">{holdings.unresolved} X?</b>}
        </button>
      </div>
      {expanded && <Branches {...props} />}
    </li>
  );
}

function Branches(props: BranchProps): ReactNode {
  const [count, setCount] = useState(FIRST_CHILDREN);
  const { children } = props.block;
  return (
    <ul>
      {children.slice(0, count).map((child) => (
        <Branch key={child.path} {...props} block={child} />
      ))}
      {children.length > count && (
        <li>
          <button type="button" className="link" onClick={() => setCount(4 * count)}>
            Show more
          </button>
        </li>
      )}
    </ul>
  );
}

/** Above the schematic: the way down to the block on show, the tree of all blocks, and the buses that are split. */
export default function BlockBar({ netlist }: { readonly netlist: Netlist }): ReactNode {
  const { inside = '', split = [], open } = useStore((state) => state.document.view);
  const [showsTree, setShowsTree] = useState(false);
  const { top, byPath } = blocksOf(netlist);
  const lineage = lineageOf(byPath.get(inside) ?? top);
  const choose = (action: () => void): void => {
    action();
    setShowsTree(false);
  };
  const opening = (paths: string[] | undefined) => (): void => choose(() => setView({ open: paths }));
  return (
    <nav
      className="block-bar"
      aria-label="Blocks"
      onKeyDown={(event) => {
        if (event.key !== 'Escape' || !showsTree) return;
        event.stopPropagation();
        event.currentTarget.querySelector('button')?.focus();
        setShowsTree(false);
      }}
    >
      {byPath.size > 0 && (
        <button type="button" aria-expanded={showsTree} onClick={() => setShowsTree(!showsTree)}>
          Blocks <Icon name={showsTree ? 'up' : 'down'} />
        </button>
      )}
      {showsTree && (
        <div className="block-tree">
          <Branches {...{ netlist, lineage }} block={top} onPick={(block) => choose(() => enterBlock(block.path))} />
          <footer>
            {netlist.nets.length <= 1000 && (
              <button type="button" onClick={opening([...byPath.keys()])}>
                Open all
              </button>
            )}
            <button type="button" onClick={opening([])}>
              Close all
            </button>
            <button type="button" disabled={!open} onClick={opening(undefined)}>
              As fits
            </button>
          </footer>
        </div>
      )}
      {lineage.length > 0 && (
        <ol>
          {[top, ...lineage].map((block) => (
            <li key={block.path}>
              <button
                type="button"
                className="quiet"
                aria-current={block.path === inside ? 'location' : undefined}
                onClick={() => enterBlock(block.path)}
              >
                {block.name || netlist.name}
              </button>
            </li>
          ))}
        </ol>
      )}
      {split.map((name) => (
        <button key={name} type="button" title="Draw this bus as one wire again" onClick={() => splitBus(name, false)}>
          Join <code className="clipped">{name}</code>
        </button>
      ))}
    </nav>
  );
}
