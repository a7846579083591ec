import { create } from 'zustand';
import { studentsCopy } from '../../api/homework/assign.ts';
import {
  type Collected,
  isClutter,
  type Submission,
  sizeLimitOf,
  submissionsOf,
  tooLarge,
  unpacked,
} from '../../api/homework/collect.ts';
import { type GradeResult, gradeAll } from '../../api/homework/grade.ts';
import { describeProblem, problemOf } from '../../base/errors.ts';
import { isSavedFile } from '../../document/document.ts';
import { mayHoldHandIns, mentionsHandIn } from '../../document/hand-in.ts';
import { type Assignment, isAssignment, restoreLesson, storedLesson } from '../../document/lesson.ts';
import { unpackFragment } from '../../document/link.ts';
import { netlistOf } from '../lessons/marking.ts';
import { pool } from '../state/pool.ts';
import { showDialog, useStore } from '../state/store.ts';
import { keepPile, keptAssignment, keptPile, pileOf, shelvePile } from './kept.ts';

/** The pile on the lecturer's desk. The browser keeps it, and a later hand-in for the same assignment joins it. */
interface Marks {
  readonly submissions: readonly Submission[];
  /** One that was dropped with the hand-ins, which wins over those that the browser remembers. */
  readonly given?: Assignment;
  readonly marked?: { readonly assignment: Assignment; readonly result: GradeResult };
  /** From 0 to 1, while marking lasts. */
  readonly progress?: number;
  readonly problem?: string;
}

export const useMarks = create<Marks>(() => ({ submissions: [] }));

/** A folder in which this many likely files hold no hand-in is something else, such as a Verilog project. */
const MOST_PROBED = 50;

let running: AbortController | undefined;

export function clearMarks(): void {
  running?.abort();
  useMarks.setState({ submissions: [] }, true);
  keepPile([]);
}

/** The assignment that a file is, or links to. */
function assignmentIn(file: Collected): Assignment | undefined {
  if (!('text' in file)) return undefined;
  const fragment = /^\s*\w+:\/\/[^\s#]*#(v\d+=\S*)\s*$/.exec(file.text)?.[1];
  try {
    const lesson = restoreLesson(fragment ? unpackFragment(fragment) : isSavedFile(file) && JSON.parse(file.text));
    return isAssignment(lesson) ? lesson : undefined;
  } catch {
    return undefined;
  }
}

/** Whether it has something that students do not get. */
function tellsAnswers(assignment: Assignment): boolean {
  const spelt = (lesson: Assignment): string => JSON.stringify(restoreLesson(storedLesson(lesson)));
  return spelt(assignment) !== spelt(studentsCopy(assignment));
}

function isMarkingFile(file: Collected): boolean {
  const assignment = assignmentIn(file);
  return assignment !== undefined && (tellsAnswers(assignment) || /marking/i.test(file.name));
}

/** The latest assignment, in the copy that can mark it if there is one. */
function bestCopy(copies: readonly (Assignment | undefined)[]): Assignment | undefined {
  const latest = copies.findLast(Boolean);
  if (!latest) return undefined;
  const { id } = latest.homework;
  const all = [keptAssignment('assignment', id), ...copies];
  return all.findLast((copy) => copy?.homework.id === id && tellsAnswers(copy)) ?? latest;
}

/** The id of the assignment that some files answer, or else bring. */
function idOf(files: readonly Collected[]): string | undefined {
  return answeredIds(submissionsOf(files)).at(0) ?? files.map(assignmentIn).find(Boolean)?.homework.id;
}

/** What the browser has kept of the class that `files` belong to. */
function keptClassOf(files: readonly Collected[]): Collected[] {
  const last = keptPile();
  const [wanted, kept] = [idOf(files), idOf(last)];
  if (wanted === undefined || wanted === kept) return last;
  if (kept !== undefined) shelvePile(kept, last);
  const earlier = keptPile(wanted);
  if (earlier.length > 0) shelvePile(wanted, []);
  return earlier;
}

/** The ids of the assignments that were answered, the most frequent first. */
export function answeredIds(submissions: readonly Submission[]): string[] {
  const counts = new Map<string, number>();
  for (const each of submissions)
    if ('handIn' in each) counts.set(each.handIn.handIn, (counts.get(each.handIn.handIn) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).map(([id]) => id);
}

/** Adds files to the pile, and marks all of it again. A file that is there already is not taken twice. */
export async function addCollected(dropped: readonly Collected[]): Promise<void> {
  const before = useMarks.getState();
  // Another tab, or an earlier visit, may have added to the class.
  const kept = before.submissions.length > 0 ? keptClassOf(pileOf(before.submissions)) : keptClassOf(dropped);
  const files = [...kept, ...dropped];
  const assignments = files.map(assignmentIn);
  const known = new Set(before.submissions.map((each) => JSON.stringify(each)));
  const added = submissionsOf(files.filter((_, at) => !assignments[at])).filter(
    (each) => !known.has(JSON.stringify(each)) && known.add(JSON.stringify(each)),
  );
  const submissions = [...before.submissions, ...added];
  const given = bestCopy([before.given, ...assignments]);
  running?.abort();
  running = new AbortController();
  const { signal } = running;
  useMarks.setState({ submissions, given }, true);
  if (submissions.length > 0 || given) keepPile(submissions, given);
  try {
    const assignment = given ?? keptAssignment('assignment', answeredIds(submissions).at(0) ?? '');
    if (!assignment || submissions.length === 0) return;
    const result = await gradeAll(assignment, submissions, {
      run: (job, netlist, options) => pool.run(job, netlist, options, { signal }),
      netlistOf,
      onProgress: (progress) => useMarks.setState({ progress }),
    });
    if (!signal.aborted) useMarks.setState({ marked: { assignment, result }, progress: undefined });
  } catch (error) {
    if (!signal.aborted) useMarks.setState({ problem: describeProblem(problemOf(error)), progress: undefined });
  }
}

async function collect(file: File): Promise<Collected[]> {
  if (file.size > sizeLimitOf(file.name)) return [tooLarge(file.name)];
  const bytes = await file.arrayBuffer().catch(() => undefined);
  return bytes ? unpacked(file.name, new Uint8Array(bytes)) : [{ name: file.name, reason: 'It cannot be read.' }];
}

async function collectAll(files: readonly File[]): Promise<Collected[]> {
  const sorted = files.filter(({ name }) => !isClutter(name)).sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const collected: Collected[] = [];
  for (const file of sorted) for (const each of await collect(file)) collected.push(each);
  return collected;
}

/** Marks the files if the dialog for that is open, or there is a hand-in or a marking file among them. Says whether it does. */
export async function takeHandIns(files: readonly File[]): Promise<boolean> {
  if (useStore.getState().dialog !== 'grade') {
    const likely = await collectAll(files.filter(mayHoldHandIns).slice(0, MOST_PROBED));
    if (!likely.some((file) => 'text' in file && (mentionsHandIn(file.text) || isMarkingFile(file)))) return false;
  }
  showDialog('grade');
  void addCollected(await collectAll(files));
  return true;
}

export function addPasted(text: string): void {
  showDialog('grade');
  void addCollected([{ name: 'pasted', text }]);
}
