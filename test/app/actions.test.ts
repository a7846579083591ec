// Random sequences of the page's actions, held to a model that knows nothing of how a document is renamed or undone.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { check } from '../../src/analyses/check/check.ts';
import { verify } from '../../src/analyses/verify/verify.ts';
import { commit } from '../../src/app/draw/commit.ts';
import { netlistOf } from '../../src/app/state/derived/scene.ts';
import { addFrame, changeValue, selectNet, showFrame } from '../../src/app/state/document/actions.ts';
import { redo, setView, undo } from '../../src/app/state/document/history.ts';
import { toggleBlock } from '../../src/app/state/document/structure.ts';
import { watch } from '../../src/app/state/document/waves.ts';
import { useStore } from '../../src/app/state/store.ts';
import { findNet } from '../../src/circuit/lookup.ts';
import { documentSchema, newDocument, restoreDocument, storedDocument } from '../../src/document/document.ts';
import { linkTo, unpackFragment } from '../../src/document/link.ts';
import { danglingInDocument } from '../../src/document/mentions.ts';
import { testsOf } from '../../src/document/stimulus.ts';
import { addPart, rename } from '../../src/formats/bench/edit.ts';
import { renameUse } from '../../src/formats/bench/edit-blocks.ts';
import { readBench } from '../../src/formats/bench/read.ts';
import { cases } from '../support/environment.ts';

const TEXT = `BLOCK half
  INPUT(i, j)
  OUTPUT(o)
  w = NAND(i, j)
  o = NOT(w)
END
INPUT(a, b)
OUTPUT(y)
q = DFF(a)
n = AND(a, b)
m = half(q, n, name=u)
y = OR(m, b)
`;
const NETS = ['a', 'b', 'q', 'n', 'm', 'y'];

/** Of the model, `work` is what Undo steps through. The rest is the view, in which nets go by their first names. */
const startingModel = () => ({
  work: { names: Object.fromEntries([...NETS, 'u'].map((name) => [name, name])), frames: ['11', 'X0', '01'], gates: 0 },
  past: [],
  future: [],
  pins: [{ net: 'q', frame: 0 }],
  rows: ['y'],
  isOpen: true,
  selected: 'y',
  fresh: 0,
});

/** All that the document must say, with a mention of every kind. */
function expected({ work: { names, frames, expects = ['1', '0', '0'], stale }, pins, rows, isOpen }) {
  const { a, b, q, n, m, y, u } = names;
  return {
    note: `See \`${y}\`.`,
    stimulus: {
      inputs: [a, b],
      flipFlops: [q],
      sequences: [{ init: 'X', frames, expected: { nets: [y], frames: expects } }],
      ...(!stale && { invented: `\`${a}\` first`, recording: { id: '', name: 'run.vcd', inputs: [a, b] } }),
    },
    xSources: [n],
    view: {
      pins: pins.map(({ net, frame }) => [`${frame}:${names[net]}`, 1]),
      waves: [...rows.map((net) => ({ name: names[net] })), { name: `${u}.w` }],
      open: isOpen ? [u] : [],
      inside: u,
      split: [m],
      roots: [m],
      storyFrom: `0:${q}`,
    },
    panels: {
      faults: { fault: `${a}->${q}/1`, scan: [q] },
      tests: { xInputs: [b] },
      protocol: { cells: [q] },
      'self-check': { code: `even-parity:${y}`, inputCode: `two-rail:${a},${b}`, faults: [`${m}/0`] },
      triage: { watch: `${y} if !${b}`, ignore: m, resets: [q] },
      verify: {
        scan: [q],
        constraints: `${b}=0`,
        waived: [n],
        watch: `${y} if ${a}`,
        setUpByName: `${a}=1; ${b}=0`,
        point: y,
      },
      equiv: { ports: [a, b, y] },
      states: { registers: [q] },
    },
  };
}

function open(document) {
  useStore.setState({ document, past: [], future: [], netlist: readBench(document.circuit) });
}

function verdicts() {
  const state = useStore.getState();
  const netlist = netlistOf(state);
  const { summary } = finish(check(netlist, { tests: testsOf(netlist, state.document.stimulus) }));
  const { points } = finish(verify(netlist, { meanings: ['exact'] }));
  return { summary, points: points.map(({ exact }) => exact.verdict) };
}

const linked = (document) =>
  restoreDocument(unpackFragment(new URL(linkTo('https://x.example/', storedDocument(document))).hash));

const netOf = (model, net) => findNet(useStore.getState().netlist, model.work.names[net]);

function holds(model) {
  const { document } = useStore.getState();
  const netlist = readBench(document.circuit);
  useStore.setState({ netlist });
  expect(document).toMatchObject(expected(model));
  expect(danglingInDocument(document, netlist)).toEqual([]);
  expect(document.circuit.text.match(/XOR/g) ?? []).toHaveLength(model.work.gates);
  if (model.selected) expect(document.view.selected).toBe(model.work.names[model.selected]);
  expect(linked(document)).toEqual(document);
}

const command = (name, run, allowed = () => true) => ({
  check: allowed,
  toString: () => name,
  run(model) {
    run(model);
    holds(model);
  },
});

function changeWork(model, change) {
  model.past.push(model.work);
  model.future = [];
  model.work = { ...model.work, ...change };
}

const renaming = (net) =>
  command(`rename ${net}`, (model) => {
    const before = verdicts();
    const { names } = model.work;
    // Some new names are old names of other nets, and some look like the words around them.
    const name = ['a', 'y', 'out', 'even'].find((one) => !Object.values(names).includes(one)) ?? `r${model.fresh++}`;
    expect(commit((text) => (net === 'u' ? renameUse(text, names.m, name) : rename(text, names[net], name)))).toBe(
      true,
    );
    changeWork(model, { names: { ...names, [net]: name } });
    if (net !== 'u') model.selected = undefined;
    useStore.setState({ netlist: readBench(useStore.getState().document.circuit) });
    expect(verdicts()).toEqual(before);
  });

const stepping = (name, action, from, to) =>
  command(
    name,
    (model) => {
      action();
      const now = model.work;
      model[to].push(now);
      model.work = model[from].pop();
      // An edit that moved the selection or the pins takes them back, unless the user has moved them since.
      const { view } = useStore.getState().document;
      if (now.frames.length !== model.work.frames.length)
        model.pins = model.pins.map((pin, at) => ({ ...pin, frame: Number.parseInt(view.pins[at][0], 10) }));
      model.selected = undefined;
    },
    (model) => model[from].length > 0,
  );

const anyNet = fc.constantFrom(...NETS);
const COMMANDS = [
  fc.constantFrom(...NETS, 'u').map(renaming),
  fc.tuple(fc.nat(1), fc.nat(2), fc.constantFrom('0', '1', 'X')).map(([column, frame, value]) =>
    command(`set ${column} ${frame} ${value}`, (model) => {
      changeValue(netOf(model, NETS[column]), frame, () => value);
      const { frames } = model.work;
      changeWork(model, { frames: frames.with(frame, [...frames[frame]].with(column, value).join('')), stale: true });
    }),
  ),
  fc.nat(2).map((at) =>
    command(`repeat frame ${at}`, (model) => {
      showFrame(at);
      addFrame();
      const { frames, expects = ['1', '0', '0'] } = model.work;
      changeWork(model, {
        frames: frames.toSpliced(at, 0, frames[at]),
        expects: expects.toSpliced(at + 1, 0, ''),
        stale: true,
      });
      model.pins = model.pins.map((pin) => (pin.frame > at + 1 ? { ...pin, frame: pin.frame + 1 } : pin));
    }),
  ),
  fc.constant(
    command('draw', (model) => {
      expect(commit((text) => addPart(text, 'XOR'))).toBe(true);
      changeWork(model, { gates: model.work.gates + 1 });
      model.selected = undefined;
    }),
  ),
  fc.integer({ min: 1, max: 3 }).map((frame) =>
    command(`pin ${frame}`, (model) => {
      model.pins = [model.pins[0], { net: 'n', frame }];
      setView({ pins: expected(model).view.pins });
    }),
  ),
  anyNet.map((net) =>
    command(`watch ${net}`, (model) => {
      watch(model.work.names[net]);
      model.rows = [net, ...model.rows.filter((other) => other !== net)];
    }),
  ),
  anyNet.map((net) =>
    command(`select ${net}`, (model) => {
      selectNet(netOf(model, net), undefined, true);
      model.selected = net;
    }),
  ),
  fc.constant(
    command('toggle the block', (model) => {
      toggleBlock(model.work.names.u, useStore.getState().document.view.open);
      model.isOpen = !model.isOpen;
    }),
  ),
  fc.constant(stepping('undo', undo, 'past', 'future')),
  fc.constant(stepping('redo', redo, 'future', 'past')),
  ...[
    ['follow the link', linked],
    ['reload', (document) => restoreDocument(structuredClone(storedDocument(document)))],
  ].map(([name, through]) =>
    fc.constant(
      command(name, (model) => {
        open(through(useStore.getState().document));
        Object.assign(model, { past: [], future: [] });
      }),
    ),
  ),
];

function run(commands) {
  const model = startingModel();
  const blank = newDocument({ name: 'model.bench', text: TEXT });
  const made = expected(model);
  open({ ...blank, ...made, view: { ...blank.view, ...made.view, selected: 'y' } });
  fc.modelRun(() => ({ model, real: undefined }), commands);
}

test('no sequence of actions loses what the user made, changes a verdict by a rename, or gives another link', () => {
  fc.assert(fc.property(fc.commands(COMMANDS, { maxCommands: 24, size: 'max' }), run), { numRuns: cases(20, 100) });
});

/** The schemas of all the fields that mention nets, with their paths. */
function mentioningFields(schema, path = '') {
  if (schema.mentions) return [[path, schema]];
  const inner = { ...schema.entries, ...schema.items, shape: schema.shape, item: schema.wrapped ?? schema.item };
  return Object.entries(inner).flatMap(([key, one]) => (one ? mentioningFields(one, `${path}.${key}`) : []));
}

// Selecting is part of a rename, and the places have a test of their own.
const FIELDS = mentioningFields(documentSchema).filter(([path]) => !path.includes('selected'));

test('the model notices each field that a rename is made to miss', () => {
  const renames = [...NETS, 'u'].map(renaming);
  run(renames);
  const missed = FIELDS.filter(([, field]) => {
    const { mentions } = field;
    field.mentions = undefined;
    try {
      run(renames);
      return true;
    } catch {
      return false;
    } finally {
      field.mentions = mentions;
    }
  });
  expect(FIELDS.length).toBeGreaterThan(24);
  expect(missed.map(([path]) => path)).toEqual([]);
});
