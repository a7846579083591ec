// A report as JUnit XML, which CI servers show as a list of tests.
import { busName, groupedNames, isAmong } from '../../../circuit/buses.ts';
import { isFailing, type TriageReport, type Watched } from '../report.ts';
import { detailOf, staleText } from '../summary.ts';
import { momentText } from '../wording.ts';

interface Case {
  readonly group: string;
  readonly name: string;
  readonly outcome?: 'failure' | 'skipped' | 'error';
  readonly message?: string;
  readonly detail?: string;
}

/** XML has no way to write most control characters. */
const escaped = (text: string): string =>
  text
    .replace(/(?!\n)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A case for each bus, whatever its bits show, so that a server can follow it from run to run. */
function watchedCases({ watched, causes }: TriageReport): Case[] {
  const buses = new Map<string, [string, Watched][]>();
  for (const entry of Object.entries(watched))
    if (!buses.get(busName(entry[0]))?.push(entry)) buses.set(busName(entry[0]), [entry]);
  return Array.from(buses, ([name, bits]): Case => {
    const failing = bits.filter(([, found]) => isFailing(found)).sort((a, b) => (a[1].frame ?? 0) - (b[1].frame ?? 0));
    const reaching = causes.filter(
      ({ verdict, nets }) => verdict === 'real' && bits.some(([bit]) => nets.some((range) => isAmong(bit, range))),
    );
    if (failing.length > 0) {
      const [[, first]] = failing;
      const nets = groupedNames(failing.map(([bit]) => bit)).join(', ');
      const message = `${nets} is ${first.verdict === 'real' ? 'really unknown' : 'undecided'} from ${momentText(first)}.`;
      const detail = reaching.flatMap((cause) => (cause.waived ? [] : `${cause.sentence} ${detailOf(cause)}`));
      return { group: 'watched', name, outcome: 'failure', message, detail: detail.join('\n') };
    }
    if (!bits.some(([, { waived }]) => waived)) return { group: 'watched', name };
    const detail = reaching.map((cause) => `${cause.name}: ${cause.waived}`).join('\n');
    return { group: 'watched', name, outcome: 'skipped', message: 'Waived.', detail };
  });
}

/** An interrupted run is an error, for it has checked too little to pass. */
export function junitOf(report: TriageReport, design: string, isInterrupted: boolean): string {
  const { mismatches = [], staleWaivers = [], partial, sentence, compared } = report;
  const failing = mismatches.filter(({ fails }) => fails);
  const cases: Case[] = [
    {
      group: 'run',
      name: 'is whole',
      ...(partial && { outcome: isInterrupted ? 'error' : 'skipped', message: sentence }),
    },
    ...watchedCases(report),
    ...failing.map(
      ({ net, waived, sentence: message }): Case => ({
        group: 'dump',
        name: busName(net),
        outcome: waived ? 'skipped' : 'failure',
        message,
        detail: waived,
      }),
    ),
    ...(compared && failing.length === 0 ? [{ group: 'dump', name: 'agrees with the netlist' }] : []),
    ...staleWaivers.map(
      (waiver): Case => ({
        group: 'waivers',
        name: `${waiver.cause ?? waiver.undecided ?? waiver.mismatch}`,
        outcome: 'skipped',
        message: staleText(waiver),
      }),
    ),
  ];
  const count = (wanted: Case['outcome']): number => cases.filter(({ outcome }) => outcome === wanted).length;
  const counts = `tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
  const lines = cases.map(({ group, name, outcome, message = '', detail = '' }) => {
    const opening = `    <testcase classname="${escaped(`${design}.${group}`)}" name="${escaped(name)}"`;
    return outcome
      ? `${opening}><${outcome} message="${escaped(message)}">${escaped(detail)}</${outcome}></testcase>`
      : `${opening}/>`;
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="xlens triage" ${counts}>`,
    `  <testsuite name="${escaped(design)}" ${counts}>`,
    ...lines,
    `    <system-out>${escaped(sentence)}</system-out>`,
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
