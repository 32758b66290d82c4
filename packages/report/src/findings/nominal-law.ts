import type { ScanLaw } from '../calibration/types';

/** Rounding a published law's coefficients and support points moves it by less than this. */
const SAME_LAW_DEG = 0.001;

/** Whether a law's difference from the nominal one could only show zeros. */
export const isNominalLaw = ({ table }: ScanLaw, nominalScanDeg: (frequencyMhz: number) => number): boolean =>
  table.every(
    ({ frequency_mhz, scan_deg }) =>
      scan_deg === null || Math.abs(scan_deg - nominalScanDeg(frequency_mhz)) < SAME_LAW_DEG,
  );
