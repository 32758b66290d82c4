import { scratch } from '../test/command';
import { loadResult } from './library/load-result';

const { path, readJson, succeed } = scratch();
/** A label taken at face value would move the law by 0.27°. */
const LAW_TOLERANCE_DEG = 0.03;
const SPARSE = ['--format', 'ise', '--set', 'simulate.ise_record_interval_s=5'];

test.each([
  ['scanning', SPARSE],
  ['tracking', [...SPARSE, '--set', 'simulate.tracking=true']],
  ['text', ['--format', 'irkutsk-text']],
])(
  "the radar's simulated %s file gives the law of each half-horn",
  async (name, flags) => {
    const antenna = ['--antenna', 'irkutsk-isr'];
    // A narrow fan makes a short pass, and so a small file.
    const narrow = ['--set', 'simulate.cross_width_deg=6'];
    succeed('simulate', ...antenna, '--source', 'cyg-a', '--out', name, ...narrow, ...flags);
    succeed('calibrate', `${name}/2025*`, ...antenna, '--no-report', '--out', `${name}-result`);
    const observed = readJson(`${name}/truth.json`).scan_law.filter((row) => row.observed);
    expect(observed).toHaveLength(7);
    for (const receiver of ['upper', 'lower']) {
      const result = await loadResult(path(`${name}-result`), { receiver });
      for (const { frequency_mhz, scan_deg } of observed)
        expect(Math.abs(result.scanDeg(frequency_mhz) - scan_deg)).toBeLessThan(LAW_TOLERANCE_DEG);
    }
  },
  120_000,
);
