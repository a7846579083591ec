import { CHECK_RULES, type CheckOptions, type CheckResult, runCheck, sourceToCheck } from '../api/check.ts';
import { type Analysis, analysis } from './analysis.ts';
import { circuitOf, internalsOf } from './circuit.ts';

const checkAsRead = analysis(runCheck, CHECK_RULES, { takesStubs: true });

/** Holds a circuit to expected outputs, from `patterns` or from the tests inside a drawing. */
export const check: Analysis<CheckOptions, CheckResult> = async (circuit, options = {}) => {
  const { source, xSources } = internalsOf(circuit);
  const wanted = sourceToCheck(source, options);
  return checkAsRead(wanted === source ? circuit : await circuitOf(wanted, xSources), options);
};
