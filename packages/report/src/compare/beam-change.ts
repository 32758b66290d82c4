import { maxBy } from '@driftbeam/numerics';
import { ALL_BEAM_FIGURES, type AnyBeamFigureName } from '../calibration/types';
import { formatMhz } from '../wording';
import { type Change, figureChange, type Subject } from './change';
import type { Compared, ComparedBand, ComparedFigure } from './compared';

/** Moves a width by far less than its sigma. */
const SAME_FREQUENCY = 1e-4;
export const SCALE_WITH_FREQUENCY: AnyBeamFigureName[] = [
  'scan_width_deg',
  'cross_width_deg',
  'major_width_deg',
  'minor_width_deg',
  'directivity_dbi',
];

/** These go into comparison.json, so they do not follow the wording of the report. */
export const LABELS: Record<AnyBeamFigureName, string> = {
  scan_width_deg: 'Scan width',
  cross_width_deg: 'Cross width',
  scan_offset_deg: 'Scan offset',
  cross_offset_deg: 'Cross offset',
  first_sidelobe_low_db: 'Low sidelobe',
  first_sidelobe_high_db: 'High sidelobe',
  directivity_dbi: 'Directivity',
  major_width_deg: 'Major width',
  minor_width_deg: 'Minor width',
  position_angle_deg: 'Position angle',
  throw_deg: 'Throw',
};

type BandPair = [a: ComparedBand, b: ComparedBand];

const distance = (a: ComparedBand, b: ComparedBand): number =>
  Math.abs(Math.log(a.reference_frequency_mhz / b.reference_frequency_mhz));

export const atOneFrequency = (a: ComparedBand, b: ComparedBand): boolean => distance(a, b) <= SAME_FREQUENCY;

const nearest = (bands: ComparedBand[], to: ComparedBand): ComparedBand => maxBy(bands, (band) => -distance(band, to));

/** Pairs the bands that are each other's nearest, if they overlap or have one reference frequency. A scanned antenna has one band. */
export function pairBands(a: Pick<Compared, 'bands'>, b: Pick<Compared, 'bands'>, scanned: boolean): BandPair[] {
  return a.bands.flatMap((own): BandPair[] => {
    const other = nearest(b.bands, own);
    const overlap = own.low_mhz <= other.high_mhz && other.low_mhz <= own.high_mhz;
    const alike = overlap || atOneFrequency(own, other) || scanned;
    return alike && nearest(a.bands, other) === own ? [[own, other]] : [];
  });
}

/** An axis is the same after half a turn, so its change is the shorter way round: from -90° to 90°. */
function axisChange(subject: Subject, a: ComparedFigure, b: ComparedFigure): Change {
  if (a.value === null || b.value === null) return figureChange(subject, a, b);
  const nearestDeg = b.value - 180 * Math.round((b.value - a.value) / 180);
  return { ...figureChange(subject, a, { ...b, value: nearestDeg }), b: b.value };
}

/** A figure that only one result has is left out. */
export function beamChanges([a, b]: BandPair, crossOffsetObstacle?: string): Change[] {
  const frequencies = [a, b].map((band) => formatMhz(band.reference_frequency_mhz)).join(' and ');
  const elsewhere = atOneFrequency(a, b) ? undefined : `given at ${frequencies}`;
  return ALL_BEAM_FIGURES.flatMap((name) => {
    const [inA, inB] = [a[name], b[name]];
    if (!inA || !inB) return [];
    const unit = name.endsWith('_deg') ? 'deg' : 'dB';
    const subject: Subject = { name, label: LABELS[name], unit, frequency_mhz: a.reference_frequency_mhz };
    if (name === 'position_angle_deg') return axisChange(subject, inA, inB);
    const obstacle = name === 'cross_offset_deg' ? crossOffsetObstacle : undefined;
    return figureChange(subject, inA, inB, SCALE_WITH_FREQUENCY.includes(name) ? elsewhere : obstacle);
  });
}
