import { describeProblem, InputError, quoted, suggestion } from '../../base/errors.ts';
import { advice } from '../../base/wording.ts';
import { not, unknown } from '../../circuit/cells/expression.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { buildNetlist } from '../../elaborate/build.ts';
import { Design } from '../../elaborate/design.ts';
import { CellLibrary } from '../cells/library.ts';
import { formatOf } from '../detect.ts';
import { chooseTop, type Outline } from '../hierarchy.ts';
import type { CircuitSource } from '../source.ts';
import { plainText, stemOf } from '../text.ts';
import { WITHOUT_MODELS } from '../with-models.ts';
import { type Instance, type Latch, type Model, type Names, parseBlif } from './parse.ts';
import { lookUpTable, standardGate } from './standard-gates.ts';
import { addScope } from './structure.ts';

/** Yosys defines these in every model, used or not. It writes an x as `$undef`, whose empty cover would mean 0. */
const YOSYS_CONSTANTS = ['$false', '$true', '$undef'];

/** One use of a model, on its way into the flat design. */
interface Scope {
  readonly model: Model;
  /** Its place among the design's scopes. */
  readonly index: number;
  /** The instance's path, with a dot at its end; empty at the top. */
  readonly prefix: string;
  readonly nets: Map<string, number>;
  /** The line of the circuit's own file to blame, for a model from another file. */
  readonly line?: number;
  /** How many instances of each type there are so far, to name the next. */
  readonly counts: Map<string, number>;
  next: number;
}

/** The nets that a model reads, or may read through an instance. */
function netsRead({ items, outputs }: Model): Set<string> {
  const read = new Set(outputs.keys());
  for (const item of items)
    if (item.kind === 'latch') read.add(item.input).add(item.control ?? item.input);
    else for (const name of item.kind === 'names' ? item.inputs : item.pins.values()) read.add(name);
  return read;
}

class Flattener {
  private readonly checked = new Map<Model, Set<string>>();

  constructor(
    private readonly design: Design,
    private readonly library: CellLibrary,
    private readonly models: ReadonlyMap<string, Model>,
  ) {}

  flatten(top: Model): void {
    const { design } = this;
    const read = this.check(top);
    // The top's names go in first, so that no path name can take one of them.
    const driven = top.items.flatMap((item) => (item.kind === 'instance' ? [] : item.output));
    for (const name of [...top.inputs.keys(), ...read, ...driven]) design.net(name);
    const clocks = [...top.clocks.keys()].filter((name) => read.has(name) && !top.inputs.has(name));
    for (const name of [...top.inputs.keys(), ...clocks]) design.input(design.net(name));
    for (const name of top.outputs.keys()) design.output(design.net(name));
    const path: Scope[] = [{ model: top, index: 0, prefix: '', nets: new Map(), counts: new Map(), next: 0 }];
    while (path.length > 0) {
      const scope = path[path.length - 1];
      const item = scope.model.items[scope.next++];
      if (!item) {
        path.pop();
        continue;
      }
      design.line = scope.line ?? item.line;
      design.scope = scope.index;
      if (item.kind === 'names') this.cover(scope, item, 'SOP');
      else if (item.kind === 'latch') this.latch(scope, item);
      else path.push(...this.instance(scope, item));
    }
    design.scope = 0;
  }

  /** Refuses a net with two drivers, which BLIF has no meaning for, and gives the nets that the model reads. */
  private check(model: Model): Set<string> {
    let read = this.checked.get(model);
    if (read) return read;
    const drivers = new Map(model.inputs);
    for (const item of model.items) {
      const ports = item.kind === 'instance' ? this.models.get(item.type) : undefined;
      const drives = ([pin]: [string, string]): boolean => Boolean(ports?.outputs.has(pin) && !ports.inputs.has(pin));
      for (const net of item.kind === 'instance'
        ? [...item.pins].filter(drives).map(([, net]) => net)
        : [item.output]) {
        const first = drivers.get(net);
        const how = model.inputs.has(net) ? 'an input' : 'driven';
        if (first !== undefined)
          throw new InputError(
            `Net ${quoted(net)} is driven twice: it is ${how} on line ${first} too.`,
            model.file,
            item.line,
          );
        drivers.set(net, item.line);
      }
    }
    read = netsRead(model);
    this.checked.set(model, read);
    return read;
  }

  private net({ prefix, nets }: Pick<Scope, 'prefix' | 'nets'>, name: string): number {
    if (prefix === '') return this.design.net(name);
    if (!nets.has(name)) nets.set(name, this.design.newNet(prefix + name));
    return nets.get(name) as number;
  }

  private cover(scope: Scope, { inputs, output, cover }: Names, type: string): void {
    if (inputs.length === 0 && YOSYS_CONSTANTS.includes(output)) {
      if (!this.check(scope.model).has(output)) return;
      if (output === '$undef') {
        this.design.assign(this.net(scope, output), unknown('constant'));
        return;
      }
    }
    const nets = inputs.map((input) => this.net(scope, input));
    this.design.cover(this.net(scope, output), nets, cover, type);
  }

  private latch(scope: Scope, { input, output, type, control, initial }: Latch): void {
    if (type === 'as') this.design.warn(`The asynchronous latch ${quoted(output)} is taken as a delay of one frame.`);
    const level = control === undefined || type === 'as' ? undefined : this.net(scope, control);
    const clock = level !== undefined && (type === 'fe' || type === 'al') ? not(level) : level;
    const isLatch = clock !== undefined && (type === 'ah' || type === 'al');
    this.design.storage(this.net(scope, output), { isLatch, data: this.net(scope, input), clock, initial });
  }

  /** Adds a cell, or gives the scope in which to go on. */
  private instance(scope: Scope, instance: Instance): Scope[] {
    const { design, library } = this;
    const { type, pins } = instance;
    const model = this.models.get(type);
    const isCell = library.hasModel(type) || library.defines(type);
    const gate = model || isCell ? undefined : (standardGate(instance) ?? lookUpTable(instance));
    if (gate) {
      this.cover(scope, gate, type);
      return [];
    }
    // Only a Verilog module has parameters. On anything else that has a function, one might be meant to change it.
    if (instance.parameters && (model ? !model.blackBox : isCell && !library.hasModel(type)))
      design.fail(
        `${quoted(type)} has no parameter ${quoted([...instance.parameters.keys()][0])}. ${advice('Give its Verilog model with --liberty.', 'Open its Verilog model too.')}`,
      );
    const count = scope.counts.get(type) ?? 0;
    scope.counts.set(type, count + 1);
    const ownName = instance.name ?? `${type}_${count}`;
    const name = scope.prefix + ownName;
    const nets = new Map(Array.from(pins, ([pin, net]) => [pin, this.net(scope, net)]));
    if (!model || (model.blackBox && isCell)) {
      library.instantiate(design, type, name, nets, { parameters: instance.parameters });
      return [];
    }
    for (const pin of pins.keys())
      if (!model.inputs.has(pin) && !model.outputs.has(pin) && !model.clocks.has(pin)) {
        const known = [...model.inputs.keys(), ...model.outputs.keys()];
        design.fail(`Model ${quoted(type)} has no port ${quoted(pin)}.${suggestion(pin, known)}`);
      }
    if (model.blackBox) {
      this.blackBox(model, name, nets);
      return [];
    }
    this.check(model);
    // A model's clock that its instance leaves open is the circuit's clock of that name.
    for (const clock of model.clocks.keys()) if (!nets.has(clock)) nets.set(clock, this.globalClock(clock));
    const line = model.file === design.file ? undefined : design.line;
    const inner = { model, prefix: `${name}.`, nets, line, counts: new Map(), next: 0 };
    const index = addScope(design, model, { name: ownName, path: name }, (pin) => this.net(inner, pin));
    return [{ ...inner, index }];
  }

  private globalClock(name: string): number {
    const { design } = this;
    const known = design.names.length;
    const net = design.net(name);
    if (net >= known) design.input(net);
    return net;
  }

  private blackBox(model: Model, name: string, nets: ReadonlyMap<string, number>): void {
    const pins = [...nets.keys()];
    const [inputs, outputs] = [false, true].map((drives) => pins.filter((pin) => model.outputs.has(pin) === drives));
    const type = { type: model.name, inputs, outputs: outputs.map((pin) => ({ name: pin })), storage: [] };
    const [reads, drives] = [inputs, outputs].map((list) => list.map((pin) => nets.get(pin) as number));
    this.design.instance({ ...type, isBlackBox: true }, reads, drives, name);
  }
}

function modelsByName(models: readonly Model[]): Map<string, Model> {
  const byName = new Map<string, Model>();
  for (const model of models) {
    const first = byName.get(model.name);
    if (first?.file === model.file)
      throw new InputError(`Model ${quoted(model.name)} is defined on line ${first.line} too.`, model.file, model.line);
    if (!first) byName.set(model.name, model);
  }
  return byName;
}

/** By custom the first model is the top, unless another uses it. */
function outlinesOf(models: readonly Model[]): Map<string, Outline> {
  const outlines = models.map(({ name, line, items }) => {
    const uses = new Map<string, number>();
    for (const item of items) if (item.kind === 'instance') uses.set(item.type, (uses.get(item.type) ?? 0) + 1);
    return { name, line, uses, size: items.length, rank: 1 };
  });
  if (outlines.length > 0 && !outlines.some(({ uses }) => uses.has(outlines[0].name))) outlines[0].rank = 2;
  return new Map(outlines.map((outline) => [outline.name, outline]));
}

/** Reads BLIF, flattening its hierarchy. Further BLIF files among the source's libraries supply models. */
export function readBlif(source: CircuitSource, withModels = WITHOUT_MODELS): Netlist {
  const { name, libraries = [] } = source;
  const design: Design = new Design(name);
  const own = parseBlif(source);
  const isBlif = libraries.map((file) => formatOf(file) === 'blif');
  const more = libraries.filter((_, i) => isBlif[i]).map((file) => parseBlif({ ...file, text: plainText(file.text) }));
  for (const { reason, line } of own.warnings) design.warn(reason, line);
  for (const warning of more.flatMap(({ warnings }) => warnings)) design.warn(describeProblem(warning), 0);

  const models = modelsByName([own, ...more].flatMap((file) => file.models));
  const outlines = outlinesOf([...models.values()]);
  const candidates = own.models.filter((model) => !model.blackBox).map((model) => outlines.get(model.name) as Outline);
  if (candidates.length === 0) design.fail('The file holds no model with logic.', 1);
  const { top: topName, tops, warnings } = chooseTop(source, outlines, candidates);
  for (const { reason } of warnings) design.warn(reason, 0);
  const top = models.get(topName) as Model;
  if (top.blackBox) design.fail(`Model ${quoted(top.name)} is a black box, so there is nothing to simulate.`, top.line);
  const library = new CellLibrary({ ...source, libraries: libraries.filter((_, i) => !isBlif[i]) });
  const netlist = withModels(design, library, () => {
    new Flattener(design, library, models).flatten(top);
    library.models?.finish();
    library.finish(design);
    return buildNetlist(design, top.name || stemOf(name), source.clocks);
  });
  return tops.length > 1 ? { ...netlist, tops } : netlist;
}
