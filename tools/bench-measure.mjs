// What the benchmark measures of one process: its time, its memory and its errors.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export const PYTHON = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

// Node cannot read a child's peak memory, so Python starts both contenders. Only macOS counts it in bytes.
const STOPWATCH = `
import json, resource, subprocess, sys, time
start = time.perf_counter()
child = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, text=True)
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
json.dump({"seconds": seconds, "megabytes": peak / 1e6, "stdout": child.stdout}, sys.stdout)
sys.exit(child.returncode)`;

export const peerIsInstalled = () => spawnSync(PYTHON, ['-c', 'import astropy, pandas, resource, scipy']).status === 0;

/** Runs a command to its end, and gives its wall time, peak resident memory and output. */
export function measure(command, cwd) {
  const { status, stdout, stderr, error } = spawnSync(PYTHON, ['-c', STOPWATCH, ...command], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(`${command.slice(0, 4).join(' ')} ... failed:\n${error?.message ?? stderr}`);
  return JSON.parse(stdout);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function scanDegAt(table, frequencyMhz) {
  const above = table.findIndex((row) => row.frequency_mhz >= frequencyMhz);
  const [a, b] = table.slice(Math.max(above, 1) - 1);
  return (
    a.scan_deg + ((frequencyMhz - a.frequency_mhz) / (b.frequency_mhz - a.frequency_mhz)) * (b.scan_deg - a.scan_deg)
  );
}

/** A calibration's errors against a simulation's truth: the law's rms where it was observed, and the two widths. */
export function errorsOf({ scan_law, beam }, truth) {
  const misses = truth.scan_law
    .filter(({ observed }) => observed)
    .map(({ frequency_mhz, scan_deg }) => scanDegAt(scan_law.table, frequency_mhz) - scan_deg);
  const percent = (name) => 100 * ((beam[name].value ?? NaN) / truth.beam[name] - 1);
  return {
    lawRmsDeg: Math.hypot(...misses) / Math.sqrt(misses.length),
    scanWidthPercent: percent('scan_width_deg'),
    crossWidthPercent: percent('cross_width_deg'),
  };
}
