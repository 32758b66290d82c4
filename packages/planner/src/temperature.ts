// How far the temperature of the air moves a scan law.
import { InputError, type ScannedGeometry } from '@driftbeam/core';
import type { PlanRequest, Remark } from './types';

/** What to add to the forward feed's scan angle. */
export interface LawShifts {
  nominalDeg: number;
  measuredDeg: number;
  /** For the passes that use the measured law. */
  remarks: Remark[];
}

/** Each law goes by its own coefficient and reference, and borrows from the other what it lacks. */
export function lawShifts({ scan_law }: ScannedGeometry, { temperatureC, measured }: PlanRequest): LawShifts {
  if (temperatureC === undefined) return { nominalDeg: 0, measuredDeg: 0, remarks: [] };
  const stated = scan_law.temperature;
  const degPerKelvin = measured?.degPerKelvin ?? stated?.deg_per_kelvin;
  const referenceC = measured?.referenceC ?? stated?.reference_c;
  if (degPerKelvin === undefined || referenceC === undefined) {
    const lacking = measured ? 'neither the result nor the antenna says' : 'the antenna does not say';
    throw new InputError(`${lacking} how the scan law follows the temperature`, {
      file: '--temperature-c',
      remedy:
        'Add scan_law.temperature with reference_c and deg_per_kelvin to the antenna, or give --law a result ' +
        'that was calibrated with --weather over a range of temperatures.',
    });
  }
  const measuredDeg = degPerKelvin * (temperatureC - referenceC);
  const text = `the earlier result states no temperature, so its law is taken to hold at the antenna's ${referenceC} °C`;
  return {
    nominalDeg: stated ? stated.deg_per_kelvin * (temperatureC - stated.reference_c) : measuredDeg,
    measuredDeg,
    remarks: measured && measured.referenceC === undefined ? [{ code: 'assumed-temperature', text }] : [],
  };
}
