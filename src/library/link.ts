import type { Content } from '../api/common/environment.ts';
import { InputError } from '../base/errors.ts';
import { newDocument, storedDocument } from '../document/document.ts';
import { linkTo } from '../document/link.ts';
import { stimulusOf } from '../document/stimulus.ts';
import { readListing } from '../formats/patterns/memory-states.ts';
import { readTests } from '../formats/patterns/read.ts';
import { type Circuit, fileOf, internalsOf } from './circuit.ts';

/** The link that opens the circuit and patterns in the page hosted at `base`. */
export function shareLink(circuit: Circuit, patterns: Content, base: string): string {
  const { source, netlist: stub, xSources } = internalsOf(circuit);
  const { netlist, tests } = readListing(stub, (columns) => readTests(fileOf(patterns, 'patterns'), columns));
  const link = linkTo(base, storedDocument(newDocument(source, { stimulus: stimulusOf(netlist, tests), xSources })));
  if (!link) throw new InputError('The link would be too long for a browser.', source.name);
  return link;
}
