/** The Memory panel shows a memory's words in the frame on show: all of a small one, and the touched ones of a large one. */
import { type ReactNode, useMemo } from 'react';
import * as v from 'valibot';
import { counted } from '../../../base/wording.ts';
import type { KeptWord } from '../../../circuit/memories.ts';
import { CLASS_NAMES, NetClass } from '../../../logic/values/classes.ts';
import { Select } from '../../kit/controls.tsx';
import { ClassBadge } from '../../kit/data/ClassBadge.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { usePanelSettings } from '../../kit/panel.ts';
import { ladderOf, valuesOf } from '../../state/derived/ladder.ts';
import { CLASS_WORDS, valueOfClass } from '../../state/derived/painter.ts';
import { useFrame, useNetlist } from '../../state/derived/scene.ts';
import { useStore } from '../../state/store.ts';
import { addressesRead, classesOfWord, memoriesOf, type ShownMemory } from './words.ts';
import './memory.css';

const SETTINGS = v.object({ name: v.optional(v.string(), '') });

/** A wider word is shown a digit for four bits. */
const MOST_BITS = 16;

type XClass = Exclude<NetClass, 0 | 1>;

const isOpen = (netClass: number): boolean => valueOfClass(netClass) === undefined;

/** The class that speaks for several bits: the most serious kind of X among them, if there is one. */
const worstOf = (bits: readonly NetClass[]): XClass | undefined =>
  [NetClass.Rex, NetClass.Pex, NetClass.Fex0, NetClass.Fex1].find((netClass) => bits.includes(netClass));

/** A word's bits, the highest first, as digits of `size` bits each. */
function digitsOf(bits: readonly NetClass[], size: number): { text: string; worst?: XClass }[] {
  const count = Math.ceil(bits.length / size);
  return Array.from({ length: count }, (_, at) => {
    const end = bits.length - (count - 1 - at) * size;
    const own = bits.slice(Math.max(0, end - size), end);
    const worst = worstOf(own);
    const value = own
      .reduce<number>((sum, netClass) => 2 * sum + (netClass & 1), 0)
      .toString(16)
      .toUpperCase();
    return { text: own.some(isOpen) ? (worst === NetClass.Rex ? 'X' : '?') : value, worst };
  });
}

function addressText({ address, frame = 0 }: KeptWord, last: number): string {
  if (address === undefined) return `X in frame ${frame + 1}`;
  return last < 16 ? `${address}` : `0x${address.toString(16).toUpperCase().padStart(last.toString(16).length, '0')}`;
}

function Words({ memory, children }: { readonly memory: ShownMemory; readonly children: ReactNode }): ReactNode {
  const netlist = useNetlist();
  const frame = useFrame();
  const engine = useStore((state) => state.document.settings.engine);
  const classes = useStore((state) => valuesOf(ladderOf(state), engine, frame)?.classes);
  const before = useStore((state) => valuesOf(ladderOf(state), engine, frame - 1)?.classes);
  const { model } = memory;
  // A word at an unknown address exists from the frame that has that address.
  const rows = useMemo(() => memory.words.filter((word) => (word.frame ?? 0) <= frame), [memory, frame]);
  const size = model.width > MOST_BITS ? 4 : 1;
  const columns = useMemo((): Column<KeptWord>[] => {
    const bitsOf = (word: KeptWord, at = classes): NetClass[] => (at ? classesOfWord(netlist, model, word, at) : []);
    const read = classes ? addressesRead(memory, classes) : [];
    const last = model.first + model.words - 1;
    const news = (word: KeptWord): string =>
      [
        before && `${bitsOf(word)}` !== `${bitsOf(word, before)}` && 'changed',
        read.includes(word.address ?? -1) && 'read',
      ]
        .filter(Boolean)
        .join(', ');
    return [
      {
        title: 'Address',
        value: (word) => addressText(word, last),
        rank: ({ address }) => address ?? Infinity,
        render: (word) => <code title={word.address?.toLocaleString('en')}>{addressText(word, last)}</code>,
        width: '30%',
      },
      {
        title: size > 1 ? 'Word, in hex' : 'Word',
        value: (word) => digitsOf(bitsOf(word), size).reduce((text, digit) => text + digit.text, ''),
        render: (word) => (
          <code className="memory-word" data-word={word.address ?? `?${(word.frame ?? 0) + 1}`}>
            {digitsOf(bitsOf(word), size).map(({ text, worst }, at) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: a digit is its position
              <span key={at} className={worst && CLASS_NAMES[worst]} title={worst && CLASS_WORDS[worst]}>
                {text}
              </span>
            ))}
          </code>
        ),
      },
      { title: 'Now', value: news, render: (word) => <b className="memory-news">{news(word)}</b>, width: '26%' },
    ];
  }, [netlist, memory, model, size, classes, before]);
  const isWhole = memory.words.length === model.words;
  const shape = `${counted(model.words, 'word')} of ${counted(model.width, 'bit')}`;
  return (
    <>
      <p>
        <b className="mono">{memory.name}</b> has {shape}
        {isWhole ? '.' : `, and the tests touch ${memory.words.length.toLocaleString('en')} of them.`}
        {model.writes.length > 0 && ` This is what they hold as frame ${frame + 1} begins.`}
      </p>
      <p className="row soft memory-key">
        <ClassBadge netClass={NetClass.Rex} /> <span className="badge fex0">false X</span>{' '}
        <ClassBadge netClass={NetClass.Pex} />
      </p>
      <DataTable name="words" rows={rows} columns={columns}>
        {children}
      </DataTable>
    </>
  );
}

export default function MemoryPanel(): ReactNode {
  const memories = memoriesOf(useNetlist());
  const [{ name }, change] = usePanelSettings('memory', SETTINGS);
  const memory =
    memories.find((one) => one.name === name) ?? memories.find(({ model }) => model.writes.length > 0) ?? memories[0];
  if (!memory) return <p>This circuit has no memory.</p>;
  const choices = memories.map((one): [string, string] => [one.name, one.name]);
  return (
    <Words memory={memory}>
      {memories.length > 1 && (
        <Select label="Memory" value={memory.name} choices={choices} onChange={(name) => change({ name })} />
      )}
    </Words>
  );
}
