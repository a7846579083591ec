import { type ReactNode, useMemo, useState } from 'react';
import type { TabulatedFunction } from '../../../analyses/cubes/analyse.ts';
import { missingTerm, type Row, stepsOf } from '../../../analyses/cubes/steps.ts';
import { implied, METHODS, type Method, type Search, searchOf } from '../../../analyses/cubes/tables.ts';
import { counted } from '../../../base/wording.ts';
import { type Cube, cubeOf } from '../../../solvers/cubes/cube.ts';
import { IconButton } from '../../kit/Icon.tsx';
import { CubeTable } from './CubeTable.tsx';
import { Formula } from './Formula.tsx';
import { KarnaughMap, MAP_VARIABLES } from './KarnaughMap.tsx';
import { conclusion, METHOD_WORDS, ORIGIN_WORDS, stepSentence } from './wording.ts';

interface Props {
  readonly name: string;
  readonly tables: TabulatedFunction;
  /** For each variable: 0, 1, or 2 for X. */
  readonly values: readonly number[];
  readonly method: Method;
  readonly onMethod: (method: Method) => void;
  /** What a click on a variable's value does, where it can be changed. */
  readonly cyclerOf: (variable: number) => (() => void) | undefined;
}

interface WalkProps extends Omit<Props, 'onMethod'> {
  readonly search: Search;
  readonly input: Cube;
}

/** One method on one input, row by row. It starts at its end, so that the answer is there for those who do not step. */
function Walk({ name, tables, values, method, cyclerOf, search, input }: WalkProps): ReactNode {
  const { rows, steps } = useMemo(() => stepsOf(search, input), [search, input]);
  const [paused, setPaused] = useState<{ rows: readonly Row[]; step: number }>();
  const step = paused?.rows === rows ? paused.step : steps;
  const goTo = (other: number): void => setPaused({ rows, step: other });
  const done = step === steps;
  const { variables } = tables;
  const missing = useMemo(() => missingTerm(tables, search.form, input), [tables, search, input]);
  const lacking = done && !search.opposite ? missing : undefined;
  const asSums = search.form.value === 0 && !search.opposite;
  return (
    <>
      <div className="card cubes-step">
        <p role="status">
          {done
            ? conclusion(name, method, search, implied(search, input), missing !== undefined)
            : stepSentence(rows, step)}
          {lacking && (
            <>
              {' '}
              The table lacks the consensus term{' '}
              <b className="cubes-missing">
                <Formula cube={lacking} variables={variables} asSum={asSums} />
              </b>
              .
            </>
          )}
        </p>
        <div className="row">
          <IconButton icon="first" label="Before the first row" disabled={step === 0} onClick={() => goTo(0)} />
          <IconButton icon="back" label="Previous row" disabled={step === 0} onClick={() => goTo(step - 1)} />
          <IconButton icon="forward" label="Next row" disabled={done} onClick={() => goTo(step + 1)} />
          <IconButton icon="last" label="To the answer" disabled={done} onClick={() => goTo(steps)} />
          <span className="soft">
            {step.toLocaleString('en')} of {counted(rows.length, 'row')} compared
          </span>
        </div>
      </div>
      <div className="cubes-views">
        <CubeTable {...{ name, variables, values, rows, step, done, asSums, cyclerOf }} />
        {variables.length > 0 && variables.length <= MAP_VARIABLES && (
          <KarnaughMap
            form={tables.given}
            missing={lacking}
            rows={rows.slice(0, step)}
            {...{ variables, input, done }}
          />
        )}
      </div>
    </>
  );
}

export function Evaluation({ onMethod, ...props }: Props): ReactNode {
  const { tables, values, method } = props;
  const key = values.join('');
  const input = useMemo(() => cubeOf(Array.from(key, Number)), [key]);
  const searches = useMemo(() => new Map(METHODS.map((one) => [one, searchOf(tables, one)])), [tables]);
  const search = searches.get(method);
  return (
    <>
      <fieldset className="cubes-methods" aria-label="Method">
        {[...searches].map(([one, its]) => (
          <button key={one} type="button" aria-pressed={one === method} disabled={!its} onClick={() => onMethod(one)}>
            <span>{METHOD_WORDS[one][0]}</span>
            <small>{METHOD_WORDS[one][1]}</small>
            <b data-method={one}>{its ? '01X'[implied(its, input)] : '–'}</b>
          </button>
        ))}
      </fieldset>
      {search && <Walk {...props} search={search} input={input} />}
      <p className="soft">
        {ORIGIN_WORDS[tables.origin]}
        {tables.variables.length > MAP_VARIABLES && ` A Karnaugh map shows at most ${MAP_VARIABLES} variables.`}
      </p>
    </>
  );
}
