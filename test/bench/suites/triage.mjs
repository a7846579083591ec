// Triage against the time that Icarus Verilog takes to record the run, and the page on a long run.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser } from '../../../scripts/browser.mjs';
import { gcdBench, processor, processorBench } from '../recorded-runs.mjs';
import { circuit, peer, root, scratch, table, timed, verdict, xlens } from '../support.mjs';

const CYCLES = Number(process.env.XLENS_BENCH_CYCLES ?? 100_000);
const JUMPS = 15;

function designs() {
  const gcd = circuit('wild/openroad_sky130_gcd.v');
  // Icarus gets the same gates without their cells, which is quicker for it than the library's own models.
  timed(process.execPath, [join(root, 'dist/node/xlens.js'), 'convert', gcd, '-o', scratch('gcd.v')]);
  writeFileSync(scratch('processor.v'), processor());
  return [
    { name: 'gcd', file: gcd, simulated: scratch('gcd.v'), bench: gcdBench },
    { name: 'processor', file: scratch('processor.v'), simulated: scratch('processor.v'), bench: processorBench },
  ];
}

function measure({ name, file, simulated, bench }, cycles, [iverilog, vvp]) {
  const dump = scratch(`${name}-${cycles}.vcd`);
  writeFileSync(scratch('bench.v'), bench(cycles, dump));
  const compiled = timed(iverilog, ['-o', scratch('bench'), scratch('bench.v'), simulated]);
  if (compiled.status !== 0) throw new Error(compiled.stderr);
  const icarus = timed(vvp, ['-n', scratch('bench')]);
  return { dump, icarus, ours: xlens('triage', file, '--patterns', dump) };
}

/** From a move of the slider to the animation frame that shows the exact engine's count there. */
function jump(handle, frame) {
  return handle.evaluate(async (slider, value) => {
    const start = performance.now();
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(slider, value);
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    do await new Promise(requestAnimationFrame);
    while (!/exact [\d,]+$/.test(document.querySelector('[data-engine=exact]').textContent));
    return performance.now() - start;
  }, frame);
}

/** Gives a function that reads the CPU time of the page's main thread, in ms. Other load on the machine hardly moves it. */
async function cpuClock(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  return async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * metrics.find(({ name }) => name === 'TaskDuration').value;
  };
}

async function inThePage(cases) {
  const server = spawn(process.execPath, [join(root, 'dist/node/xlens.js'), 'serve', '--port', '0']);
  const browser = await launchBrowser();
  const rows = [];
  try {
    const [address] = /http\S+/.exec(String(await once(server.stdout, 'data')));
    for (const { name, file, dump } of cases) {
      const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: 'block' });
      page.setDefaultTimeout(900_000);
      await page.goto(address);
      await page.getByRole('button', { name: 'Open', exact: true }).click();
      const start = performance.now();
      await page.locator('dialog input[type=file]').setInputFiles([file, dump]);
      await page.waitForSelector('[data-triage]:not(:empty)');
      const reported = performance.now();
      // Looking in every animation frame would keep the browser drawing, and take a core from the engines.
      const isThrough = () => !document.querySelector('[data-passing=true], [data-job=running]');
      await page.waitForFunction(isThrough, undefined, { polling: 250 });
      // It is found once, for the search by role runs on the main thread too.
      const slider = await page.getByRole('slider', { name: 'Frame' }).elementHandle();
      const cpuTime = await cpuClock(page);
      const cpuBefore = await cpuTime();
      const through = performance.now();
      const times = [];
      for (let i = 1; i <= JUMPS; i++) times.push(await jump(slider, 1 + Math.floor(CYCLES * ((i * 0.618) % 1))));
      times.sort((a, b) => a - b);
      rows.push({
        design: name,
        'report (s)': (reported - start) / 1000,
        'through (s)': (through - start) / 1000,
        'median jump (ms)': Math.round(times[JUMPS >> 1]),
        'slowest jump (ms)': Math.round(times.at(-1)),
        'main thread CPU a jump (ms)': Math.round(((await cpuTime()) - cpuBefore) / JUMPS),
        '300 ms': verdict(times.at(-1) <= 300),
      });
      await page.close();
    }
  } finally {
    await browser.close();
    server.kill();
  }
  table('The page on the same runs', rows);
}

export async function run() {
  const tools = [peer('XLENS_IVERILOG', 'iverilog'), peer('XLENS_VVP', 'vvp')];
  if (tools.includes(undefined)) return;
  const rows = [];
  const cases = [];
  for (const design of designs()) {
    const short = measure(design, CYCLES / 10, tools);
    const { dump, icarus, ours } = measure(design, CYCLES, tools);
    rmSync(short.dump);
    console.log(`${design.name}: ${ours.json.sentence} ${ours.json.mismatch?.sentence ?? ''}`);
    cases.push({ ...design, dump });
    rows.push({
      design: design.name,
      gates: xlens('info', design.file).json.gates,
      'dump (MB)': Math.round(statSync(dump).size / 2 ** 20),
      'Icarus (s)': icarus.seconds,
      'Icarus CPU (s)': icarus.cpuSeconds,
      'triage (s)': ours.seconds,
      'triage CPU (s)': ours.cpuSeconds,
      'no slower': verdict(ours.seconds <= icarus.seconds),
      'peak (MB)': Math.round(ours.megabytes),
      '500 MB': verdict(ours.megabytes <= 500),
      'peak at a tenth (MB)': Math.round(short.ours.megabytes),
      'time over a tenth': ours.seconds / short.ours.seconds,
      '12 times': verdict(ours.seconds <= 12 * short.ours.seconds),
    });
  }
  table(`Triage of ${CYCLES.toLocaleString('en')} cycles`, rows);
  await inThePage(cases);
}
