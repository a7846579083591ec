import type { Report } from '../../../analyses/analysis.ts';
import type { LadderChunk } from '../../../analyses/unknowns/ladder.ts';
import type { Bookmark } from '../../../analyses/unknowns/pages.ts';
import type { Settings } from '../../../document/document.ts';
import type { OptionsOf } from '../../../jobs/table.ts';
import { WorkerCrash } from '../../../jobs/thread.ts';
import { ENGINES } from '../../../logic/values/classes.ts';
import { notifyError } from '../notices.ts';
import { pool } from '../pool.ts';
import { type State, useStore } from '../store.ts';
import type { EngineRun, FrameValues, Ladder, RunName, Scene } from '../types.ts';
import { type Bookmarks, bookmarksOf } from './bookmarks.ts';
import { hasBlocks, isLadderOpen } from './engines.ts';
import { memoLast } from './memo.ts';
import { pinsByKey, sceneOf, unknownKey } from './scene.ts';

interface Order {
  readonly name: RunName;
  readonly variant: string;
  readonly options: OptionsOf<'ladder.ladder'>;
  /** For a page that is far into a long test. */
  readonly bookmarks?: Bookmarks;
  /** It is for such a page, and gives only the number on its rung. */
  readonly canWait?: boolean;
}

/** A second worker joins in only when the first is taking long, so a small circuit never waits for one to start. */
const SECOND_WORKER_MS = 250;

/** Far into a long test, the engines that paint nothing wait until the user has stayed on a page for so long. */
const RESTING_MS = 400;

/** The pins that name an unknown of the scene, by that unknown's number. */
export const pinsOf = memoLast((scene: Scene, pins: State['document']['view']['pins']): [number, 0 | 1][] => {
  const values = pinsByKey(scene.netlist, pins);
  if (values.size === 0) return [];
  return scene.unknowns.flatMap((unknown, index): [number, 0 | 1][] => {
    const value = values.get(unknownKey(scene.netlist, unknown, scene.offset));
    return value === undefined ? [] : [[index, value]];
  });
});

/** Far into a long test, an engine that was not chosen runs only if it has no more nodes times frames to catch up. */
const MOST_CATCHING_UP = 2_000_000;

/** The `verilog` engine reads the text again first, which for more nodes takes seconds. */
const MOST_SIMULATED_UNASKED = 200_000;

const UNASKED = 'unasked';

const isFar = ({ long, offset }: Scene): boolean => long !== undefined && offset > 0;

/** All the runs that the page wants, the most urgent first. */
const ordersOf = memoLast((scene: Scene, settings: Settings, pins: [number, 0 | 1][], isOpen: boolean): Order[] => {
  const { engine, compare = engine, nodeLimit } = settings;
  const rungs = isOpen ? ENGINES : (['ternary', 'exact'] as const);
  const names = new Set<RunName>([engine, compare, pins.length > 0 ? 'whatIf' : engine, ...rungs]);
  if (isOpen && hasBlocks(scene.netlist)) names.add('cubes');
  if (scene.netlist.rtl && scene.netlist.size <= MOST_SIMULATED_UNASKED) names.add('verilog');
  const { netlist, long, first } = scene;
  return [...names].flatMap((name): Order | [] => {
    const options = { test: scene.test, nodeLimit };
    if (name === 'whatIf') return { name, variant: pins.join(), options: { ...options, engines: ['exact'], pins } };
    const bookmarks = long && isFar(scene) ? bookmarksOf(netlist, long, name, nodeLimit) : undefined;
    const canWait = bookmarks && name !== engine && name !== compare && name !== 'ternary';
    if (canWait && bookmarks.distanceTo(first) * netlist.size > MOST_CATCHING_UP) return [];
    const variant = name === 'bdd' ? `${nodeLimit}` : name === 'verilog' && engine !== name ? UNASKED : '';
    return { name, variant, options: { ...options, engines: [name] }, bookmarks, canWait };
  });
});

function wantedOrders(state: State): Order[] {
  const scene = sceneOf(state);
  const { settings, view } = state.document;
  return scene ? ordersOf(scene, settings, pinsOf(scene, view.pins), isLadderOpen(state)) : [];
}

/** Whether an engine is left out on this page until it is chosen. */
export const isSkipped = (state: State, engine: RunName): boolean =>
  !wantedOrders(state).some(({ name }) => name === engine);

interface Active {
  readonly scene: Scene;
  readonly order: Order;
  readonly controller: AbortController;
  readonly since: number;
}

const active = new Set<Active>();
let stoppedScene: Scene | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function runsOf(scene: Scene): Ladder['runs'] {
  const { ladder } = useStore.getState();
  return ladder?.scene === scene ? ladder.runs : {};
}

/** A copy, unless `published` holds the same frames: whatever is painted from it can then stay as it is. */
function snapshotOf(
  frames: EngineRun['frames'],
  published: EngineRun['frames'] | undefined,
  { first }: Scene,
): EngineRun['frames'] {
  const isSame =
    published?.length === frames.length && frames.slice(first).every((values, i) => values === published[first + i]);
  return isSame ? published : frames.slice();
}

const arrivalAt = memoLast((_scene: Scene) => performance.now());

function start(scene: Scene, order: Order, mayRetry = true): void {
  const job = { scene, order, controller: new AbortController(), since: performance.now() };
  const { signal } = job.controller;
  const frames: (FrameValues | undefined)[] = [];
  // Every run begins with the three-valued one, which gives the first colours.
  const ternary: (FrameValues | undefined)[] = [];
  const publish = (status: EngineRun['status'], progress?: number): void => {
    const runs = { ...runsOf(scene) };
    const { name, variant } = order;
    runs[name] = { frames: snapshotOf(frames, runs[name]?.frames, scene), status, progress, variant };
    if (order.name !== 'whatIf' && !order.bookmarks && runs.ternary?.status !== 'done') {
      const whole = ternary[scene.first + scene.count - 1] !== undefined;
      runs.ternary = {
        frames: snapshotOf(ternary, runs.ternary?.frames, scene),
        status: whole ? 'done' : status,
        variant: '',
      };
    }
    useStore.setState({ ladder: { scene, runs } });
  };
  const end = (status: EngineRun['status']): void => {
    if (active.delete(job)) publish(status);
  };
  active.add(job);
  const { netlist, first, count } = scene;
  const { bookmarks } = order;
  // A far page's job counts frames from the start of the test, and any other from the start of the scene's.
  const offset = bookmarks ? 0 : scene.offset;
  const onReports = (reports: Report<LadderChunk | Bookmark>[]): void => {
    for (const { chunk } of reports) {
      if (chunk && 'checkpoint' in chunk) bookmarks?.add(chunk);
      else if (chunk && chunk.frame + offset >= first) {
        if (chunk.engine === 'ternary') ternary[chunk.frame + offset] = chunk;
        if (chunk.engine === order.options.engines[0]) frames[chunk.frame + offset] = chunk;
      }
    }
    publish('running', reports.findLast(({ progress }) => progress !== undefined)?.progress);
  };
  const running = bookmarks
    ? pool.run('pages.page', netlist, bookmarks.optionsFor(first, first + count), { signal, onReports })
    : pool.run('ladder.ladder', netlist, order.options, { signal, onReports });
  running.then(
    () => end('done'),
    (error) => {
      // The pool does not repeat a job that has reported already. Here a new run simply replaces what it reported.
      if (error instanceof WorkerCrash && mayRetry && active.delete(job)) return start(scene, order, false);
      // That the simulator's view cannot be built is told only to whoever chooses it.
      if (order.variant === UNASKED) return end('done');
      notifyError(error);
      end('stopped');
    },
  );
}

function cancel(job: Active): void {
  active.delete(job);
  job.controller.abort();
}

let passes: Bookmarks[] = [];

/** Sends the chosen engine through a long test, and then the three-valued one, so that any page of it is near. */
function keepPasses(scene: Scene | undefined, { engine, nodeLimit }: Settings): void {
  const { long, netlist } = scene ?? {};
  const wanted =
    long && netlist ? ([engine, 'ternary'] as const).map((name) => bookmarksOf(netlist, long, name, nodeLimit)) : [];
  for (const bookmarks of passes) if (!wanted.includes(bookmarks)) bookmarks.stopPass();
  passes = wanted;
  const next = wanted.find(({ isThrough }) => !isThrough);
  if (useStore.getState().passing !== Boolean(next)) useStore.setState({ passing: Boolean(next) });
  // A page beyond the last bookmark leaves bookmarks on its way, so a pass beside it would do the same work again.
  const isOvertaken = [...active].some((job) => job.order.bookmarks === next && next?.endBefore(job.scene.first));
  if (isOvertaken) next?.stopPass();
  else next?.startPass(schedule);
}

/** Cancels what is no longer wanted, and starts what is wanted most. */
function schedule(): void {
  clearTimeout(timer);
  const state = useStore.getState();
  const scene = sceneOf(state);
  const orders = wantedOrders(state);
  keepPasses(scene === stoppedScene ? undefined : scene, state.document.settings);
  const serves = (job: Active, { name, variant }: Order): boolean =>
    job.scene === scene && job.order.name === name && job.order.variant === variant;
  for (const job of active) if (!orders.some((order) => serves(job, order))) cancel(job);
  if (!scene || scene === stoppedScene) return;
  const restedAt = arrivalAt(scene) + RESTING_MS;
  const next = orders.find((order) => {
    const run = runsOf(scene)[order.name];
    const settled = run?.variant === order.variant && run.status !== 'running';
    return !settled && ![...active].some((job) => serves(job, order));
  });
  if (!next) return;
  const [first, second] = active;
  if (second && next === orders[0]) cancel(second);
  else if (second) return;
  const wait = Math.max(first ? first.since + SECOND_WORKER_MS : 0, next.canWait ? restedAt : 0) - performance.now();
  if (wait > 0) timer = setTimeout(schedule, wait);
  else start(scene, next);
}

/** Ends the work on this scene. What was proved stays, and the rest shows as unresolved. */
export function stopLadder(): void {
  stoppedScene = sceneOf(useStore.getState());
  for (const job of active) cancel(job);
  restate((run) => (run.status === 'running' ? 'stopped' : run.status));
}

export function resumeLadder(): void {
  stoppedScene = undefined;
  restate((run) => (run.status === 'stopped' ? 'running' : run.status));
}

function restate(statusOf: (run: EngineRun) => EngineRun['status']): void {
  const { ladder } = useStore.getState();
  if (!ladder) return;
  const runs = Object.entries(ladder.runs).map(([name, run]) => [name, { ...run, status: statusOf(run) }]);
  useStore.setState({ ladder: { ...ladder, runs: Object.fromEntries(runs) } });
}

/** Keeps the store's ladder in step with the scene and the settings. */
export function followLadder(): void {
  useStore.subscribe(schedule);
}

/** The ladder, if it is about the netlist on show. */
export const ladderOf = ({ ladder, guest, netlist }: State): Ladder | undefined =>
  ladder?.scene.netlist.names === (guest?.netlist ?? netlist)?.names ? ladder : undefined;

/** The best that is known of a frame under an engine: until its own results come, the three-valued ones. */
export const valuesOf = (ladder: Ladder | undefined, engine: RunName, frame: number): FrameValues | undefined =>
  ladder?.runs[engine]?.frames[frame] ?? ladder?.runs.ternary?.frames[frame];
