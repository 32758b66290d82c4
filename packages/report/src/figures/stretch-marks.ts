// Where a fault was mended in a pass, or is suspected.
import { PASS_FITS, readRows, type StageInputs, STRETCHES } from '@driftbeam/core';
import { groupBy } from '@driftbeam/numerics';
import type { Pass } from '../calibration/types';
import { COLOUR, type Series } from './chart';
import type { Frame } from './frame';

/** As shares of the frame: the height of each kind's lane, and the least length of a mark. */
const LANE = 0.035;
const LEAST_LENGTH = 0.006;
const COLOURS = { mended: [COLOUR.green, COLOUR.purple, COLOUR.grey], suspect: [COLOUR.vermilion, COLOUR.orange] };

export interface Stretch {
  fault: string;
  mended: boolean;
  from_unix_s: number;
  to_unix_s: number;
}

/** Gives the stretches that reach into a pass. */
export function stretchFinder(inputs: StageInputs): (pass: Pass) => Stretch[] {
  const byRecording = groupBy(readRows(STRETCHES, inputs.stretches ?? []), ({ recording }) => recording);
  const fits = groupBy(readRows(PASS_FITS, inputs.pass_fits), ({ pass }) => pass);
  return ({ pass, recordings, band_mhz }) => {
    const fit = fits.get(pass)?.find((row) => row.band_mhz === band_mhz);
    if (!fit) return [];
    const { misfit_from_unix_s: from_unix_s = NaN, misfit_to_unix_s: to_unix_s = NaN } = fit;
    return [
      ...recordings.flatMap((name) => byRecording.get(name) ?? []),
      { fault: 'poor-fit', mended: false, from_unix_s, to_unix_s },
    ].filter((stretch) => stretch.from_unix_s <= fit.end_unix_s && stretch.to_unix_s >= fit.start_unix_s);
  };
}

/** A bar along the top of the frame for each stretch, in one lane for each fault. */
export function stretchMarks({ x, y }: Frame, stretches: readonly Stretch[]): Series[] {
  const [[left, right], [low, high]] = [x.range, y.range];
  const margin = (LEAST_LENGTH * (right - left)) / 2;
  const inFrame = (timeUnixS: number): number => Math.max(left, Math.min(right, timeUnixS));
  const lanes = groupBy(
    stretches,
    ({ fault, mended }) => `${mended ? 'Mended' : 'Suspect'}: ${fault.replaceAll('-', ' ')}`,
  );
  return [...lanes].map(([label, own], lane) => {
    const level = high - (lane + 0.6) * LANE * (high - low);
    const colours = COLOURS[own[0].mended ? 'mended' : 'suspect'];
    return {
      x: own.flatMap((stretch) => [
        inFrame(inFrame(stretch.from_unix_s) - margin),
        inFrame(inFrame(stretch.to_unix_s) + margin),
        NaN,
      ]),
      y: own.flatMap(() => [level, level, NaN]),
      label,
      colour: colours[lane % colours.length],
      style: 'line',
      width: 5,
    };
  });
}
