// Small made-up tables of a lopsided beam, as the earlier stages would give them.
import * as core from '@driftbeam/core';
import { reportStage } from '../src';

const site = { latitude_deg: 50, longitude_deg: 100 };

export const scanned = core.antennaSchema.parse({
  name: 'array',
  kind: 'frequency-scanned',
  site,
  turn_deg: 7,
  tilt_deg: 10,
  band: { low_mhz: 150, high_mhz: 160 },
  reference_frequency_mhz: 155,
  scan_law: { slot_spacing_m: 1, k_str: [2] },
  ratings: { max_scan_width_deg: 0.5, max_cross_width_deg: 10, max_sidelobe_db: -10, gain: 5000 },
});

export const pointed = core.antennaSchema.parse({ name: 'dish', kind: 'pointed', site });

export const START_S = Date.UTC(2000, 3, 4, 1) / 1000;
export const steps = (count, from, step) => Array.from({ length: count }, (_, i) => from + i * step);

const BLANK = { f64: NaN, f32: NaN, u8: 0, i8: 1, label: '', text: '', bool: true };
const lawDeg = (frequency) => 3 * (frequency - 152);
const bell = (offset, width) => 2 ** -(((2 * offset) / width) ** 2);
/** Peaks at cross +4° and scan +0.5°. */
const beam = (cross, scan) => bell(cross - 4, 10) * bell(scan - 0.5, 0.4);

export function madeUpRows(source = 'cyg-a') {
  const pass = `${source} 2000-04-04`;
  const band = { band_mhz: 155 };
  const channels = steps(5, 154.8, 0.1);
  const figure = (name, value, reason = '') => ({ ...band, frequency_mhz: 155, name, value, reason });
  const span = { start_unix_s: START_S, end_unix_s: START_S + 999 };
  return {
    recordings: [{ recording: 'night.csv', format: 'CSV', time_basis: 'UTC', samples: 1000, channels: 5, ...span }],
    flag_counts: [{ recording: 'night.csv', flag: 'spike', samples: 3 }],
    passes: [
      { pass, source, recording: 'night.csv', samples: 1000 },
      { pass: 'faint', source: 'vir-a', recording: 'night.csv', samples: 10 },
    ],
    angles: steps(1000, 0, 1).map((i) => ({
      pass,
      time_unix_s: START_S + i,
      frequency_mhz: channels[i % 5],
      power: i === 77 ? 1e6 : 10 + 20 * bell(i - 300 - 100 * (i % 5), 150),
    })),
    transits: channels.map((frequency_mhz, i) => ({
      pass,
      source,
      ...band,
      frequency_mhz,
      time_unix_s: START_S + 300 + 100 * i,
      scan_deg: lawDeg(frequency_mhz),
      cross_deg: 0,
    })),
    solution: [{ ...band, low_mhz: 150, high_mhz: 160, method: 'three-point', turn_deg: 7, turn_reason: 'one source' }],
    k_str: [0.00022574274, -0.07431684982, 6.83939309295].map((coefficient, i) => ({ exponent: 2 - i, coefficient })),
    support_points: [152, 155, 159].map((frequency_mhz) => ({ frequency_mhz, scan_deg: lawDeg(frequency_mhz) })),
    law: steps(41, 150, 0.25).map((frequency_mhz, i) => ({
      frequency_mhz,
      scan_deg: i === 0 ? NaN : lawDeg(frequency_mhz),
      nominal_scan_deg: lawDeg(frequency_mhz) + 1,
      observed: Math.abs(frequency_mhz - 155) < 0.3,
    })),
    levels: channels.map((frequency_mhz) => ({ pass, ...band, frequency_mhz, background_0: 10, peak_power: 20 })),
    pass_fits: [
      { pass, source, ...band, ...span, samples_used: 997, samples_flagged: 3, peak_excess: 2 },
      { pass: 'faint', source: 'vir-a', ...band, used: false, reason: 'no transit' },
    ],
    sections: steps(20, 0.25, 1).map((i) => ({
      pass,
      time_unix_s: START_S + i,
      frequency_mhz: 155,
      u: 0,
      response: i,
    })),
    shape: ['scan', 'cross'].map((axis) => ({
      ...band,
      axis,
      form: 'spline',
      start: -0.1,
      step: 0.01,
      measured_from: -1,
      measured_to: 1,
      coefficient: 1,
    })),
    figures: [
      figure('scan_width_deg', 0.42218),
      figure('cross_width_deg', 10.31),
      figure('scan_offset_deg', NaN, 'part of the scan law'),
      figure('cross_offset_deg', -0.0004),
      figure('first_sidelobe_low_db', -14.26),
      figure('first_sidelobe_high_db', -8.04),
      figure('directivity_dbi', 39.2),
    ],
    pattern: steps(41, -1, 0.05).flatMap((scan) =>
      steps(41, -20, 1).map((cross) => ({
        ...band,
        beam_cross_deg: cross,
        beam_scan_deg: scan,
        measured: cross < -10 ? NaN : beam(cross, scan),
        fitted: beam(cross, scan),
      })),
    ),
    cuts: [
      ...steps(41, -1, 0.05).map((angle_deg) => ({ axis: 'scan', angle_deg, fitted: beam(4, angle_deg) })),
      ...steps(41, -20, 1).map((angle_deg) => ({ axis: 'cross', angle_deg, fitted: beam(angle_deg, 0.5) })),
    ].map((row) => ({ ...band, ...row, measured: row.fitted })),
    section_paths: [-1, 1].map((end) => ({ ...band, pass, path: 0, beam_cross_deg: 10 * end, beam_scan_deg: end })),
    notes: [1, 2, 1].map((channel) => ({ code: 'dead-channel', message: `Channel ${channel} of ${source} is dead` })),
  };
}

/** A table of rows in which a column that is not given is blank. */
function tableOf(spec, rows) {
  const blank = Object.fromEntries(Object.entries(spec.columns).map(([name, { type }]) => [name, BLANK[type]]));
  return core.tableOfRows(
    spec,
    rows.map((row) => ({ ...blank, ...row })),
  );
}

export function inputsOf(rows) {
  const specs = [...reportStage.needs, ...reportStage.mayUse];
  return Object.fromEntries(specs.map((spec) => [spec.name, [tableOf(spec, rows[spec.name] ?? [])]]));
}

export async function report(inputs, antenna = scanned, html = false) {
  const outputs = await core.runStage(reportStage, inputs, { html }, { antenna });
  return core.readRows(core.FILES, outputs.files);
}

export const textOf = (files, path) => new TextDecoder().decode(files.find((file) => file.path === path).content);

export const calibrationOf = async (rows, antenna = scanned) =>
  JSON.parse(textOf(await report(inputsOf(rows), antenna), 'calibration.json'));
