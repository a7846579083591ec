// While the editor is open it follows the user to the line of a net, a block, a step of a story or an error.
import type { Netlist } from '../../circuit/netlist.ts';
import { type FileLine, placeOf } from '../../circuit/sources/record.ts';
import { filesOf } from '../../formats/verilog/project/paths.ts';
import { blocksOf } from '../../schematic/blocks/tree.ts';
import { selectedOf } from '../state/derived/scene.ts';
import { useStagedStory } from '../state/derived/story.ts';
import { showLine } from '../state/document/source.ts';
import { type State, useStore } from '../state/store.ts';
import { prefixesOf, stretchesOf } from './names.ts';
import { chooseInstance } from './values.ts';

function placeOfNet(netlist: Netlist, net: number): FileLine {
  chooseInstance(netlist, netlist.scopeOf[net]);
  return placeOf(netlist, net);
}

/** That of its module where the files define one, and else that of its first gate. */
function placeOfBlock({ document }: State, netlist: Netlist, path: string): FileLine | undefined {
  const block = blocksOf(netlist).byPath.get(path);
  if (!block) return undefined;
  chooseInstance(netlist, prefixesOf(netlist).indexOf(`${path}.`));
  for (const { name, text } of block.kind === 'module' ? filesOf(document.circuit) : []) {
    const head = stretchesOf(text).find(({ module }) => module === block.type)?.head;
    if (head !== undefined) return { file: name, line: text.slice(0, head).split('\n').length };
  }
  return block.nets.length > 0 ? placeOf(netlist, block.nets[0]) : undefined;
}

function newPlace(state: State, before?: State): FileLine | undefined {
  const { problem, netlist } = state;
  if (problem && problem !== before?.problem) return problem;
  if (!netlist) return undefined;
  const [view, old] = [state.document.view, before?.document.view];
  const selected = selectedOf(state);
  if (selected !== undefined && view.selected !== old?.selected) return placeOfNet(netlist, selected);
  if (!old) return undefined;
  const step =
    view.storyStep === old.storyStep ? undefined : useStagedStory.getState().staged?.story.steps[view.storyStep ?? 0];
  if (step) return placeOfNet(netlist, step.net);
  // Blocks also open by themselves around a net that is selected, whose line then stays.
  const opened = view.open === old.open ? undefined : view.open?.findLast((path) => !old.open?.includes(path));
  const path = view.inside === old.inside ? opened : view.inside;
  const holdsSelected = selected !== undefined && `${blocksOf(netlist).blockOf(selected).path}.`.startsWith(`${path}.`);
  return path === undefined || holdsSelected ? undefined : placeOfBlock(state, netlist, path);
}

/** Returns the function that ends it. Whoever has opened the editor on a line has chosen where it starts. */
export function followPlaces(isOnLine: boolean): () => void {
  const follow = (state: State, before?: State): void => {
    // Typing and clicking in the text must not move it.
    if (document.activeElement?.closest('.cm-editor')) return;
    const { circuit } = state.document;
    const { file = circuit.name, line } = newPlace(state, before) ?? {};
    if (line && filesOf(circuit).some(({ name }) => name === file)) showLine(file, line);
  };
  if (!isOnLine) follow(useStore.getState());
  return useStore.subscribe(follow);
}
