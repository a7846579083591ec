// `equiv` beside ABC's cec and dsec, on ISCAS circuits against copies that ABC has optimised. One run each, in CPU time.
import { circuit, peer, scratch, table, timed, xlens } from '../support.mjs';

const COMBINATIONAL = ['c432', 'c499', 'c880', 'c1355', 'c1908', 'c2670', 'c3540', 'c5315', 'c6288', 'c7552'];
const SEQUENTIAL = ['s298', 's1423', 's5378', 's9234.1', 's15850.1', 's38417'];
const RESYNTHESIS = 'strash; dc2; dc2';
const FLOWS = [
  { title: 'combinational', folder: 'iscas85', names: COMBINATIONAL, script: RESYNTHESIS, checker: 'cec' },
  { title: 'logic rewritten', folder: 'iscas89', names: SEQUENTIAL, script: RESYNTHESIS, checker: 'dsec' },
  {
    title: 'flip-flops merged',
    folder: 'iscas89',
    names: SEQUENTIAL.slice(0, -1),
    script: 'strash; scorr; dc2',
    checker: 'dsec',
  },
  {
    title: 'retimed',
    folder: 'iscas89',
    names: SEQUENTIAL.slice(0, 3),
    script: 'strash; dretime; strash; dc2',
    checker: 'dsec',
  },
];

export function run() {
  const abc = peer('XLENS_ABC', 'berkeley-abc', 'abc');
  if (!abc) return;
  for (const { title, folder, names, script, checker } of FLOWS) {
    const rows = names.map((name) => {
      const [original, optimised] = [scratch(`${name}.blif`), scratch(`${name}-optimised.blif`)];
      const start = checker === 'dsec' ? 'init -z;' : '';
      const read = `read ${circuit(`${folder}/${name}.bench`)}; ${start}`;
      timed(abc, ['-c', `${read} write_blif ${original}; ${script}; write_blif ${optimised}`]);
      const ours = xlens('equiv', original, '--against', optimised);
      const theirs = timed(abc, ['-c', `${checker} -T 20 ${original} ${optimised}`]);
      return {
        circuit: name,
        xlens: ours.json.verdict + (ours.json.undecided ? ` (${ours.json.undecided.length} outputs)` : ''),
        'xlens CPU s': ours.cpuSeconds,
        [checker]: /Networks are equivalent/.test(theirs.stdout) ? 'same' : 'not proved',
        'ABC CPU s': theirs.cpuSeconds,
      };
    });
    table(`Equivalence, ${title}`, rows);
  }
}
