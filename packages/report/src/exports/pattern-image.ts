import type { PATTERN, Row } from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import { PATTERN_ORIGIN } from '../wording';
import { type Card, toFits } from './fits';

function axisCards(axis: 1 | 2, type: string, meaning: string, anglesDeg: readonly number[]): Card[] {
  const stepDeg = (anglesDeg[anglesDeg.length - 1] - anglesDeg[0]) / (anglesDeg.length - 1);
  return [
    [`CTYPE${axis}`, type, meaning],
    [`CUNIT${axis}`, 'deg'],
    [`CRPIX${axis}`, 1],
    [`CRVAL${axis}`, anglesDeg[0]],
    [`CDELT${axis}`, stepDeg || 1],
  ];
}

/** One band's rows of the pattern table as a FITS file. The axes are linear: they are the beam's, not the sky's. */
export function patternImage(
  nodes: readonly Row<typeof PATTERN>[],
  frequencyMhz: number,
  { antenna, method }: Calibration,
  receiver?: string,
): Uint8Array {
  const crossDeg = [...new Set(nodes.map((node) => node.beam_cross_deg))];
  const scanDeg = [...new Set(nodes.map((node) => node.beam_scan_deg))];
  const origin = PATTERN_ORIGIN[antenna.kind];
  const cards: Card[] = [
    ...axisCards(1, 'CROSS', `Cross angle from the ${origin}`, crossDeg),
    ...axisCards(2, 'SCAN', `Scan angle from the ${origin}`, scanDeg),
    ['BTYPE', 'Power', 'Linear, 1 at the peak; NaN where unmeasured'],
    ['FREQ', frequencyMhz * 1e6, '[Hz] Frequency that the pattern is given for'],
    ['TELESCOP', antenna.name],
    ...(receiver === undefined ? [] : [['RECEIVER', receiver] satisfies Card]),
    ['METHOD', method],
    ['CREATOR', 'driftbeam'],
  ];
  return toFits(
    (['fitted', 'measured'] as const).map((name) => ({
      width: crossDeg.length,
      pixels: nodes.map((node) => node[name]),
      cards: [['EXTNAME', name.toUpperCase()], ...cards],
    })),
  );
}
