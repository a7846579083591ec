import type { ReactNode } from 'react';
import { CODE_NAMES } from '../../../analyses/self-check/code.ts';
import { coreOf } from '../../../analyses/self-check/core.ts';
import { NumberField, Select, TextField } from '../../kit/controls.tsx';
import { useNetlist } from '../../state/derived/scene.ts';
import { useSettings } from './settings.ts';

const CHOICES = CODE_NAMES.map(
  (name) => [name, name === 'berger' ? 'Berger' : name.replace('-parity', ' parity')] as const,
);

/** The code of the settings, as its name and its lists of outputs. */
function useCode(): [name: string, lists: string | undefined, set: (name: string, lists?: string) => void] {
  const { outputNames } = coreOf(useNetlist());
  const [{ code }, change] = useSettings();
  const [, name, lists] = /^([^:]*)(?::(.*))?$/s.exec(code) as RegExpExecArray;
  const set = (newName: string, newLists?: string): void => {
    const width =
      newLists
        ?.split(';')[0]
        .split(',')
        .filter((item) => item.trim()).length || outputNames.length;
    const sized = newName.replace(/^m-/, '1-').replace(/-of-\w+$/, `-of-${width}`);
    change({ code: newLists === undefined ? sized : `${sized}:${newLists}`, faults: [] });
  };
  return [name, lists, set];
}

export function CodeChoice(): ReactNode {
  const { outputs, names } = useNetlist();
  const [name, lists, set] = useCode();
  const ones = /^(\d+)-of-/.exec(name)?.[1];
  const choose = (chosen: string): void =>
    set(
      chosen,
      chosen === 'checker' ? (names[outputs[outputs.length - 1]] ?? '') : name === 'checker' ? undefined : lists,
    );
  return (
    <>
      <Select label="Code" value={ones ? 'm-of-n' : name} choices={CHOICES} onChange={choose} />
      {ones && <NumberField label="m" value={Number(ones)} onChange={(m) => set(`${m}-of-n`, lists)} />}
    </>
  );
}

export function ListsField(): ReactNode {
  const [name, lists = '', set] = useCode();
  const [label, placeholder] =
    name === 'checker'
      ? ["The checker's error output, or its two rails", 'z0, z1']
      : ['Groups of outputs', 'a, b, p; c, d, q'];
  return <TextField {...{ label, placeholder }} value={lists} onChange={(text) => set(name, text)} />;
}
