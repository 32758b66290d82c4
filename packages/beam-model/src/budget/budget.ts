import type { Band } from '@driftbeam/core';
import type { AntennaModel } from '../antennas/antenna-kind';
import type { Allowance, Circumstances } from './allowance';
import { COMMON_ALLOWANCES } from './common';

export const allowancesOf = (antenna: AntennaModel): Allowance[] => [...COMMON_ALLOWANCES, ...antenna.allowances];

/** For the figures whose allowances need no more than the band's first estimates. */
export const roughCircumstances = (band: Band): Circumstances => ({
  band,
  widthsDeg: { scan: band.rough_scan_width_deg, cross: band.rough_cross_width_deg },
  gaussian: { scan: band.scan_form === 'gaussian', cross: band.cross_form === 'gaussian' },
  sourceSizeDeg: 0,
});
