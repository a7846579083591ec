/**
 * A name in a document is a typed reference. Each string of a schema that mentions nets is declared with `mention`, and
 * `mapMentions` finds them all from the schema alone, so a new field follows a rename as soon as it is declared.
 * mentions.ts says what each kind of text looks like.
 */
import * as v from 'valibot';

export type MentionKind =
  /** One net. Where an output is wired to another gate, the mention stays with the output. */
  | 'net'
  /** One net, as what its gate drives. The mention goes where the gate goes. */
  | 'driver'
  /** A column of patterns, or of their initial state. */
  | 'input column'
  | 'state column'
  | 'input'
  | 'flip-flop'
  /** A net, a bus, or a stretch such as `data[3:0]`. */
  | 'row'
  /** The path of a block. */
  | 'block'
  /** Such as `G8/0` or `G8->G15#2/1`. */
  | 'fault'
  /** As `unknownKey` gives it: `3:d`, `0:q` or `~a`. */
  | 'unknown'
  /** `net NAME` or `out NAME`. */
  | 'place'
  /** As `--watch` takes them: `outputs, data if valid & !stall`. */
  | 'watches'
  /** Such as `reset=0, mode=1`. */
  | 'values'
  /** Such as `even-parity:a,b;c,d`. */
  | 'code'
  /** A net or a fault, or else some word of an analysis's own. */
  | 'subject'
  /** Text for people, in which names stand between backticks. */
  | 'prose';

export interface MentionType {
  readonly kind: MentionKind;
  /** Where the user made the mention, such as "an X source". Without this, it does no harm when its net is gone. */
  readonly place?: string;
}

/** The schema of a string that mentions nets. */
export const mention = (kind: MentionKind, place?: string): v.StringSchema<undefined> =>
  Object.assign(v.string(), { mentions: { kind, place } });

/** The schema of a list of such strings, which is empty by default. */
export const mentions = (
  kind: MentionKind,
  place?: string,
): v.OptionalSchema<v.ArraySchema<v.StringSchema<undefined>, undefined>, readonly []> =>
  v.optional(v.array(mention(kind, place)), []);

/** A schema that lets anything through, but whose values hold mentions where `shape` says. */
export const holding = <S extends object>(schema: S, shape: object): S => ({ ...schema, shape });

/** What the walk needs of a schema. */
interface Shape {
  readonly mentions?: MentionType;
  readonly shape?: Shape;
  readonly wrapped?: Shape;
  readonly item?: Shape;
  readonly items?: readonly Shape[];
  readonly entries?: Readonly<Record<string, Shape>>;
  /** A record's keys, or the entry that tells the options of a variant apart. */
  readonly key?: Shape | string;
  readonly value?: Shape;
  readonly options?: readonly Shape[];
  readonly literal?: unknown;
}

/** Gives a mention's new text, or nothing to take the mention out. */
export type MentionMap = (text: string, type: MentionType) => string | undefined;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const sameOr = <T extends readonly unknown[]>(old: T, mapped: T): T =>
  old.length === mapped.length && old.every((item, at) => item === mapped[at]) ? old : mapped;

function walk(schema: Shape, value: unknown, map: MentionMap): unknown {
  const { mentions: type, shape, wrapped, item, items, entries, key, options } = schema;
  if (type) return typeof value === 'string' ? map(value, type) : value;
  if (shape ?? wrapped) return walk((shape ?? wrapped) as Shape, value, map);
  if (Array.isArray(value)) {
    // The frames of a long test are plain strings.
    if (item && !item.mentions && typeof value[0] === 'string') return value;
    const mapped = value.map((one, at) => walk(item ?? items?.[at] ?? {}, one, map));
    if (items && mapped.includes(undefined)) return undefined;
    return sameOr(
      value,
      mapped.filter((one) => one !== undefined),
    );
  }
  if (!isRecord(value)) return value;
  if (typeof key === 'string')
    return walk(options?.find((option) => option.entries?.[key].literal === value[key]) ?? {}, value, map);
  const old = Object.entries(value);
  const mapped: [string, unknown][] = [];
  for (const entry of old) {
    const [name, inner] = entry;
    const inside = schema.value ?? (entries && Object.hasOwn(entries, name) ? entries[name] : {});
    const [newName, newInner] = [key ? walk(key, name, map) : name, walk(inside, inner, map)];
    if (newName === name && newInner === inner) mapped.push(entry);
    else if (newName !== undefined && newInner !== undefined) mapped.push([newName as string, newInner]);
    // What cannot do without the mention goes with it.
    else if (entries && !inside.wrapped) return undefined;
  }
  return sameOr(old, mapped) === old ? value : Object.fromEntries(mapped);
}

/** `value` with each of its mentions mapped. Whatever holds no changed mention is the same object as before. */
export const mapMentions = <T>(schema: v.GenericSchema<unknown, T>, value: T, map: MentionMap): T =>
  walk(schema as Shape, value, map) as T;
