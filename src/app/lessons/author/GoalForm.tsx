import { type ReactNode, useMemo } from 'react';
import { STRATEGIES } from '../../../analyses/faults/findings.ts';
import { INITIAL_VALUE, partsOf, RESET_PIN, resetFlipFlops } from '../../../analyses/labs/parts.ts';
import { allFaults, faultName, faultsOnNet } from '../../../circuit/faults.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Goal, GoalOf } from '../../../document/lab.ts';
import { Checkbox, type Choices, NumberField, Select } from '../../kit/controls.tsx';
import { NameSet } from '../../kit/data/NameSet.tsx';
import { STRATEGY_NAMES } from '../../panels/faults/coverage.ts';
import { ENGINE_WORDS } from '../../state/derived/engines.ts';
import { useNetlist, useSelectedNet } from '../../state/derived/scene.ts';
import type { PageEngine } from '../../state/types.ts';

export const GOAL_NAMES: Readonly<Record<Goal['kind'], string>> = {
  same: 'The same function',
  known: "No X under the step's patterns",
  'hazard-free': 'No hazard',
  verified: 'Verify passes',
  gates: 'Few gates',
  resets: 'Few resets',
  parts: 'Only some parts',
  detects: 'It detects a fault',
  coverage: 'It detects a share of the faults',
  synchronises: 'It synchronises the machine',
  frames: 'Few frames',
};

const PARTS = ['AND', 'OR', 'NAND', 'NOR', 'XOR', 'XNOR', 'NOT', 'BUF', 'MUX', 'DFF', INITIAL_VALUE, RESET_PIN];
const LISTED_FAULTS = 400;

const MEANINGS: Choices<'ternary' | 'exact'> = [
  ['exact', 'in truth'],
  ['ternary', 'in a simulator'],
];
const STRATEGY_CHOICES = STRATEGIES.map((strategy) => [strategy, STRATEGY_NAMES[strategy]] as const);
const ENGINE_CHOICES = Object.entries(ENGINE_WORDS).map(([engine, [name]]) => [engine as PageEngine, name] as const);

/** A goal of this kind, with settings that suit the circuit. */
export function newGoal(kind: Goal['kind'], netlist: Netlist): Goal {
  const input = namesOf(netlist, netlist.inputs).find((name) => /re?se?t|cl(ea)?r/i.test(name));
  const [fault] = allFaults(netlist);
  const goals: { readonly [Kind in Goal['kind']]: Omit<GoalOf<Kind>, 'kind'> } = {
    same: { as: 'start' },
    known: { nets: [], engine: 'ternary' },
    'hazard-free': {},
    verified: { engine: 'exact' },
    gates: { most: 1, more: true },
    resets: { most: resetFlipFlops(netlist, input).length, input },
    parts: { parts: [...partsOf(netlist).keys()] },
    detects: { fault: fault ? faultName(netlist, fault) : '', strategy: 'sot' },
    coverage: { percent: 100, strategy: 'sot' },
    synchronises: { engine: 'exact' },
    frames: { most: 4 },
  };
  return { kind, ...goals[kind] } as Goal;
}

interface Props<Kind extends Goal['kind'] = Goal['kind']> {
  readonly goal: GoalOf<Kind>;
  readonly onChange: (goal: Goal) => void;
}

function FaultChoice({ goal, onChange }: Props<'detects'>): ReactNode {
  const [netlist, selected] = [useNetlist(), useSelectedNet()];
  const faults = [
    ...(selected === undefined ? [] : faultsOnNet(netlist, selected)),
    ...allFaults(netlist).slice(0, LISTED_FAULTS),
  ];
  const names = new Set([...faults.map((fault) => faultName(netlist, fault)), goal.fault]);
  const choices = Array.from(names, (name) => [name, name] as const);
  return (
    <Select label="Fault" value={goal.fault} choices={choices} onChange={(fault) => onChange({ ...goal, fault })} />
  );
}

function PartsChoice({ goal, onChange }: Props<'parts'>): ReactNode {
  const types = new Set([...PARTS, ...partsOf(useNetlist()).keys(), ...goal.parts]);
  const allow = (type: string, on: boolean): void =>
    onChange({ ...goal, parts: on ? [...goal.parts, type] : goal.parts.filter((other) => other !== type) });
  return Array.from(types, (type) => (
    <Checkbox key={type} label={type} value={goal.parts.includes(type)} onChange={(on) => allow(type, on)} />
  ));
}

function NetsChoice({ goal, onChange }: Props<'known'>): ReactNode {
  const netlist = useNetlist();
  const names = useMemo(() => namesOf(netlist, netlist.nets), [netlist]);
  return (
    <>
      <Select
        label="Engine"
        value={goal.engine}
        choices={ENGINE_CHOICES}
        onChange={(engine) => onChange({ ...goal, engine })}
      />
      <NameSet
        label="Nets, if not the outputs"
        candidates={names}
        value={goal.nets}
        onChange={(nets) => onChange({ ...goal, nets })}
      />
    </>
  );
}

export function GoalForm({ goal, onChange }: Props): ReactNode {
  const netlist = useNetlist();
  return (
    <div className="row goal-settings">
      {goal.kind === 'same' && (
        <Select<GoalOf<'same'>['as']>
          label="as"
          value={goal.as}
          choices={[
            ['start', 'the starting circuit'],
            ['solution', 'my solution'],
          ]}
          onChange={(as) => onChange({ kind: 'same', as })}
        />
      )}
      {goal.kind === 'known' && <NetsChoice goal={goal} onChange={onChange} />}
      {(goal.kind === 'verified' || goal.kind === 'synchronises') && (
        <Select
          label="Judged"
          value={goal.engine}
          choices={MEANINGS}
          onChange={(engine) => onChange({ ...goal, engine })}
        />
      )}
      {'most' in goal && (
        <NumberField label="At most" value={goal.most} max={10_000} onChange={(most) => onChange({ ...goal, most })} />
      )}
      {goal.kind === 'gates' && (
        <Checkbox
          label="more than at the start"
          value={goal.more ?? false}
          onChange={(more) => onChange({ ...goal, more })}
        />
      )}
      {goal.kind === 'resets' && (
        <Select<string | undefined>
          label="Reset input"
          value={goal.input}
          choices={[[undefined, 'none'], ...namesOf(netlist, netlist.inputs).map((name) => [name, name] as const)]}
          onChange={(input) => onChange({ ...goal, input })}
        />
      )}
      {goal.kind === 'parts' && <PartsChoice goal={goal} onChange={onChange} />}
      {goal.kind === 'detects' && <FaultChoice goal={goal} onChange={onChange} />}
      {goal.kind === 'coverage' && (
        <NumberField
          label="Percent"
          value={goal.percent}
          min={1}
          max={100}
          onChange={(percent) => onChange({ ...goal, percent })}
        />
      )}
      {'strategy' in goal && (
        <Select
          label="Strategy"
          value={goal.strategy}
          choices={STRATEGY_CHOICES}
          onChange={(strategy) => onChange({ ...goal, strategy })}
        />
      )}
    </div>
  );
}
