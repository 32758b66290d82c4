import { type Band, K_STR, LAW, readRows, type StageInputs, WIDTHS } from '@driftbeam/core';
import { measured, pathOf } from './budget';
import { orNull } from './json';
import { supportOf } from './support-points';
import type { Beam, BudgetEntry, ScanLaw } from './types';

function temperatureOf(band: Band, budget: readonly BudgetEntry[]): Pick<ScanLaw, 'temperature'> {
  const { reference_c = NaN, deg_per_kelvin: value = NaN, deg_per_kelvin_sigma: sigma = NaN } = band;
  if (Number.isNaN(reference_c)) return {};
  const missing = { value: null, reason: 'the passes span too few kelvin' };
  return {
    temperature: {
      reference_c,
      deg_per_kelvin: Number.isNaN(value) ? missing : measured(value, sigma, budget, pathOf('deg_per_kelvin')),
    },
  };
}

export function scannedLaw(inputs: StageInputs, band: Band, budget: readonly BudgetEntry[]): ScanLaw {
  const widths = new Map(readRows(WIDTHS, inputs.widths ?? []).map((row) => [row.frequency_mhz, row]));
  return {
    k_str: readRows(K_STR, inputs.k_str).map((term) => term.coefficient),
    ...(band.method === 'three-point' && supportOf(inputs)),
    ...temperatureOf(band, budget),
    table: readRows(LAW, inputs.law).map((row) => ({
      frequency_mhz: row.frequency_mhz,
      scan_deg: orNull(row.scan_deg),
      sigma_deg: orNull(row.sigma_deg),
      sigma_repeat_deg: orNull(row.sigma_repeat_deg ?? NaN),
      observed: row.observed,
      scan_width_deg: orNull(widths.get(row.frequency_mhz)?.scan_width_deg ?? NaN),
      scan_width_sigma_deg: orNull(widths.get(row.frequency_mhz)?.scan_width_sigma_deg ?? NaN),
    })),
  };
}

/** A pointed antenna's law is one constant offset in each band. */
export function pointedLaw(bands: readonly Beam[]): ScanLaw {
  const table = bands.map(({ reference_frequency_mhz, scan_offset_deg: offset, scan_width_deg: width }) => ({
    frequency_mhz: reference_frequency_mhz,
    scan_deg: offset.value,
    sigma_deg: offset.value === null ? null : offset.sigma,
    sigma_repeat_deg: offset.value === null ? null : (offset.sigma_repeat ?? null),
    observed: offset.value !== null,
    scan_width_deg: width.value,
    scan_width_sigma_deg: width.value === null ? null : width.sigma,
  }));
  return { k_str: null, table: table.sort((a, b) => a.frequency_mhz - b.frequency_mhz) };
}
