// Kills the built command at seeded random moments, and checks what it leaves and what the next run gives.
// node tools/kill-test.mjs [--kills 50] [--seed 1] [--report] [--bin dist/driftbeam.js]
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual, parseArgs } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));
const { values: flags } = parseArgs({
  options: {
    kills: { type: 'string', default: '50' },
    seed: { type: 'string', default: '1' },
    report: { type: 'boolean', default: false },
    bin: { type: 'string', default: join(root, 'dist', 'driftbeam.js') },
  },
});
const folder = mkdtempSync(join(tmpdir(), 'driftbeam-kill-'));
const at = (...parts) => join(folder, ...parts);
const sha256 = (content) => createHash('sha256').update(content).digest();
const uniform = (draw) => sha256(`${flags.seed} ${draw}`).readUInt32BE() / 2 ** 32;

function driftbeam(args, timeout) {
  const options = { cwd: folder, encoding: 'utf8', timeout, killSignal: 'SIGKILL' };
  const result = spawnSync(process.execPath, [resolve(flags.bin), ...args], options);
  if (result.status !== 0 && !(timeout && result.signal === 'SIGKILL')) throw new Error(result.stderr);
  return result;
}

function calibrate(recording, out, timeout) {
  const file = join(root, 'data', 'simulated', recording);
  const report = flags.report ? '--report' : '--no-report';
  return driftbeam(['calibrate', file, '--antenna', 'irkutsk-isr', '--out', out, '--cache', 'cache', report], timeout);
}

function snapshot(out) {
  const names = readdirSync(at(out), { recursive: true }).filter((name) => statSync(at(out, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, sha256(readFileSync(at(out, name)))]));
}

const remove = (name) => rmSync(at(name), { recursive: true, force: true });
const [EARLIER, TONIGHT] = ['cyg-a_2000-04-04.csv', 'tau-a_2025-10-14.csv'];

try {
  writeFileSync(at('directions.csv'), 'azimuth_deg,elevation_deg,frequency_mhz\n216.6,75.66,157.357\n');
  calibrate(EARLIER, 'previous');
  writeFileSync(at('previous', 'notes.txt'), "The user's own file");
  cpSync(at('previous'), at('clean'), { recursive: true });
  const startMs = performance.now();
  calibrate(TONIGHT, 'clean');
  const spanMs = performance.now() - startMs;
  const [previous, clean] = [snapshot('previous'), snapshot('clean')];

  const tally = { kills: 0, leftPrevious: 0, leftNew: 0, failures: 0 };
  for (let draw = 0; tally.kills < Number(flags.kills); draw++) {
    ['out', 'cache'].forEach(remove);
    cpSync(at('previous'), at('out'), { recursive: true });
    const momentMs = Math.ceil(uniform(draw) * spanMs) || 1;
    // A run that ends before its moment is no kill, and another moment is drawn.
    if (calibrate(TONIGHT, 'out', momentMs).status === 0) continue;
    tally.kills++;
    driftbeam(['response', 'out', 'directions.csv']);
    const left = snapshot('out');
    const whole = isDeepStrictEqual(left, previous) ? 'leftPrevious' : isDeepStrictEqual(left, clean) && 'leftNew';
    calibrate(TONIGHT, 'out');
    const same = isDeepStrictEqual(snapshot('out'), clean);
    if (whole) tally[whole]++;
    if (!whole || !same) tally.failures++;
    console.error(
      `${tally.kills}: killed at ${momentMs} ms, ${whole || 'MIXED'}, next run ${same ? 'same' : 'DIFFERS'}`,
    );
  }
  console.log(JSON.stringify(tally));
  process.exitCode = tally.failures > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
