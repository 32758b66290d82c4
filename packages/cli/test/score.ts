// A result's errors against the truth that a simulation wrote.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** What the joint fit must reach. The last two take several sources. */
const TARGETS = {
  law_rms_deg: 0.004,
  law_worst_sigmas: 4,
  scan_width_percent: 1.2,
  cross_width_percent: 4,
  cross_offset_deg: 0.1,
  sidelobe_db: 0.3,
  pattern_rms: 0.016,
  law_between_rms_deg: 0.005,
  turn_deg: 0.01,
};

const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** `folder` is a scratch folder that holds the result in `out`. */
export function errorsAgainstTruth(folder, caseFolder, out = 'out') {
  const truth = JSON.parse(readFileSync(join(caseFolder, 'truth.json'), 'utf8'));
  const { scan_law, beam, orientation } = folder.readJson(`${out}/calibration.json`);
  const law = truth.scan_law.map(({ frequency_mhz, scan_deg, observed }) => {
    const at = Math.max(
      1,
      scan_law.table.findIndex((row) => row.frequency_mhz >= frequency_mhz),
    );
    const [a, b] = scan_law.table.slice(at - 1);
    const share = (frequency_mhz - a.frequency_mhz) / (b.frequency_mhz - a.frequency_mhz);
    return { observed, error: a.scan_deg + share * (b.scan_deg - a.scan_deg) - scan_deg, sigma: b.sigma_deg };
  });
  const miss = (name) => Math.abs((beam[name].value ?? NaN) - truth.beam[name]);
  const [header, ...rows] = folder
    .succeed('response', out, join(caseFolder, 'directions.csv'))
    .stdout.trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const cell = (row, name) => Number.parseFloat(row[header.indexOf(name)]);
  return {
    law_rms_deg: rms(law.filter((point) => point.observed).map((point) => point.error)),
    law_worst_sigmas: Math.max(...law.map((point) => Math.abs(point.error) / point.sigma)),
    scan_width_percent: (100 * miss('scan_width_deg')) / truth.beam.scan_width_deg,
    cross_width_percent: (100 * miss('cross_width_deg')) / truth.beam.cross_width_deg,
    cross_offset_deg: miss('cross_offset_deg'),
    sidelobe_db: Math.max(miss('first_sidelobe_low_db'), miss('first_sidelobe_high_db')),
    pattern_rms: rms(rows.map((row) => cell(row, 'power') - cell(row, 'true_power'))),
    ...(!orientation.turn_deg.held && {
      law_between_rms_deg: rms(law.filter((point) => !point.observed).map((point) => point.error)),
      turn_deg: Math.abs(orientation.turn_deg.value - truth.turn_deg),
    }),
  };
}

export const missedTargets = (errors) => Object.entries(errors).filter(([name, error]) => !(error <= TARGETS[name]));
