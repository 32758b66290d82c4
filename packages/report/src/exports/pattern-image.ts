import type { Columns, PATTERN } from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import { PATTERN_ORIGIN } from '../wording';
import { type Card, linearAxisCards, toFits } from './fits';

function axisCards(axis: 1 | 2, type: string, meaning: string, anglesDeg: readonly number[]): Card[] {
  const stepDeg = (anglesDeg[anglesDeg.length - 1] - anglesDeg[0]) / (anglesDeg.length - 1);
  return linearAxisCards(axis, [type, meaning], 'deg', anglesDeg[0], stepDeg || 1);
}

/** One band's rows of the pattern table as a FITS file. The axes are linear: they are the beam's, not the sky's. */
export function patternImage(
  nodes: Columns<typeof PATTERN>,
  frequencyMhz: number,
  { antenna, method, simulated }: Calibration,
  receiver?: string,
): Uint8Array {
  const crossDeg = [...new Set(nodes.beam_cross_deg)];
  const scanDeg = [...new Set(nodes.beam_scan_deg)];
  const origin = PATTERN_ORIGIN[antenna.kind];
  const cards: Card[] = [
    ...axisCards(1, 'CROSS', `Cross angle from the ${origin}`, crossDeg),
    ...axisCards(2, 'SCAN', `Scan angle from the ${origin}`, scanDeg),
    ['BTYPE', 'Power', 'Linear, 1 at the peak; NaN where unmeasured'],
    ['FREQ', frequencyMhz * 1e6, '[Hz] Frequency that the pattern is given for'],
    ['TELESCOP', antenna.name],
    ...(receiver === undefined ? [] : [['RECEIVER', receiver] satisfies Card]),
    ['METHOD', method],
    ...(simulated ? [['SIMULATE', true, 'The recordings were simulated'] satisfies Card] : []),
    ['CREATOR', 'driftbeam'],
  ];
  return toFits(
    (['fitted', 'measured'] as const).map((name) => ({
      lengths: [crossDeg.length, scanDeg.length],
      pixels: nodes[name],
      cards: [['EXTNAME', name.toUpperCase()], ...cards],
    })),
  );
}
