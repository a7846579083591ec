import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';
import { hasShared, shared, tool } from '../support/environment.ts';

const c432 = shared('circuits/iscas85/c432.bench');
const s298 = shared('circuits/iscas89/s298.bench');

const pick = (record, ...fields) =>
  Object.fromEntries(Object.entries(record).map(([name, entry]) => [name, fields.map((field) => entry[field])]));

/** Each command's arguments, and the part of its JSON that must not depend on sharding. */
const RUNS = [
  ['faults', [s298, '--random', '12', '--strategy', 'mot'], (json) => json],
  ['probability', [c432, '--random', '8', '--random-x', '20'], (json) => json],
  ['atpg', [s298, '--frames', '2', '--scan-percent', '50'], ({ faults }) => pick(faults, 'status', 'frames')],
  ['verify', [s298], ({ summary, points }) => [summary, pick(points, 'verdict', 'frame')]],
];

describe.skipIf(!hasShared() || !tool('parallel'))('shards under GNU parallel', () => {
  it.each(RUNS)('merge to the verdicts of an unsharded %s', (name, args, verdicts) => {
    const merged = scratch('merged.json');
    const folder = dirname(merged);
    const job = [process.execPath, command, name, ...args, '--workers', '1', '--shard', '{}/3', '--json'];
    const options = ['--plain', '--quote', '--jobs', '2', '--results', join(folder, 'part{}.out')];
    spawnSync(tool('parallel'), [...options, ...job, ':::', '1', '2', '3'], { env: { ...process.env, HOME: folder } });
    const { status, stderr } = xlens('merge', ...[3, 1, 2].map((k) => join(folder, `part${k}.out`)), '-o', merged);
    const whole = xlens(name, ...args, '--json');
    expect({ status, stderr }).toEqual({ status: whole.status, stderr: '' });
    expect(verdicts(JSON.parse(readFileSync(merged, 'utf8')))).toEqual(verdicts(JSON.parse(whole.stdout)));
  });
});

describe('xlens merge', () => {
  const circuit = 'INPUT(e)\nINPUT(a)\nOUTPUT(y)\ny = AND(e, a)\n';
  const folder = mkdtempSync(join(tmpdir(), 'xlens-'));
  const shard = (part, pattern = '0X') =>
    xlensJson('probability', join(folder, 'and.bench'), '--pattern', pattern, '--shard', part);
  const file = (json) => scratch('part.json', typeof json === 'string' ? json : JSON.stringify(json));
  let first = {};
  let second = {};
  const stamped = (change) => ({ ...second, shard: { ...second.shard, ...change } });

  beforeAll(() => {
    writeFileSync(join(folder, 'and.bench'), circuit);
    [first, second] = [shard('1/2'), shard('2/2')];
    return () => rmSync(folder, { recursive: true });
  });

  it('prints the whole, without a stamp', () => {
    const merged = xlensJson('merge', file(second), file(first));
    expect(merged).toEqual({
      summary: expect.objectContaining({ faults: 4, sometimes: 1 }),
      faults: { 'e/1': expect.anything() },
    });
  });

  it.each([
    ['Shard 2/2 is missing', () => []],
    ['Shard 1/2 is given twice', () => [first, second]],
    ['Shard 2/2 was stopped early', () => [{ ...second, partial: true }]],
    ['tests, settings or version of xlens differ', () => [shard('2/2', 'X0')]],
    ['It is one of 3 shards', () => [stamped({ count: 3 })]],
    ['not the output of a run with --shard', () => [stamped({ command: 'serve' })]],
    ['not as "probability" wrote it', () => [{ shard: second.shard }]],
    ['not complete JSON', () => [JSON.stringify(second).slice(0, 40)]],
    ['It is empty', () => ['']],
  ])('says "%s", and leaves the output alone', (message, others) => {
    const output = scratch('merged.json', 'earlier');
    const run = xlens('merge', ...[first, ...others()].map(file), '-o', output);
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(readFileSync(output, 'utf8')).toBe('earlier');
    expect(readdirSync(dirname(output))).toEqual(['merged.json']);
  });
});
