import type { ReactNode } from 'react';

interface Props {
  readonly unknowns: readonly string[];
  /** By assignment, whose bit k is `unknowns[k]`. */
  readonly detects: readonly boolean[];
}

/** The assignments of `count` unknowns in Gray code order, each as text and as bits from bit `first` up. */
function axis(first: number, count: number): { text: string; bits: number }[] {
  return Array.from({ length: 2 ** count }, (_, place) => {
    const digits = Array.from({ length: count }, (_digit, i) => ((place ^ (place >> 1)) >> (count - 1 - i)) & 1);
    return { text: digits.join(''), bits: digits.reduce((bits, digit, i) => bits | (digit << (first + i)), 0) };
  });
}

/** A Karnaugh map of the assignments that detect a fault. */
export function AssignmentGrid({ unknowns, detects }: Props): ReactNode {
  const split = unknowns.length >> 1;
  const rows = axis(0, split);
  const columns = axis(split, unknowns.length - split);
  const spelt = (bits: number): string => unknowns.map((name, i) => `${name} = ${(bits >> i) & 1}`).join(', ');
  return (
    <table className={columns.length > 8 ? 'assignments dense' : 'assignments'} aria-label="Detecting assignments">
      <thead>
        <tr>
          <td />
          <th colSpan={columns.length} className="names">
            {unknowns.slice(split).join(' ')}
          </th>
        </tr>
        <tr>
          {split > 0 ? <th className="names">{unknowns.slice(0, split).join(' ')}</th> : <td />}
          {columns.map(({ text }) => (
            <th key={text} scope="col">
              {text}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.text}>
            {split > 0 ? <th scope="row">{row.text}</th> : <td />}
            {columns.map(({ text, bits }) => {
              const hit = detects[row.bits | bits];
              return (
                <td key={text} data-detects={hit} title={`${spelt(row.bits | bits)}: ${hit ? 'detected' : 'missed'}`}>
                  {hit ? '✓' : '·'}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
