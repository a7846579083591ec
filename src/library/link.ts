import type { Content } from '../api/common/environment.ts';
import { InputError } from '../base/errors.ts';
import { newDocument, storedDocument } from '../document/document.ts';
import { linkTo } from '../document/link.ts';
import { stimulusOf } from '../document/stimulus.ts';
import { readTests } from '../formats/patterns/read.ts';
import { type Circuit, fileOf, internalsOf } from './circuit.ts';

/** The link that opens the circuit and patterns in the page hosted at `base`. */
export function shareLink(circuit: Circuit, patterns: Content, base: string): string {
  const { source, netlist, xSources } = internalsOf(circuit);
  const tests = readTests(fileOf(patterns, 'patterns'), netlist);
  const link = linkTo(base, storedDocument(newDocument(source, { stimulus: stimulusOf(netlist, tests), xSources })));
  if (!link) throw new InputError('The link would be too long for a browser.', source.name);
  return link;
}
