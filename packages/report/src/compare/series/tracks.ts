// Follows each figure through the results.
import { maxBy } from '@driftbeam/numerics';
import { ALL_BEAM_FIGURES, type AnyBeamFigureName } from '../../calibration/types';
import { formatMhz } from '../../wording';
import { atOneFrequency, LABELS, pairBands, SCALE_WITH_FREQUENCY } from '../beam-change';
import { type Subject, usualShiftDeg } from '../change';
import { type Compared, type ComparedBand, type ComparedFigure, hasSinglePass } from '../compared';
import { tiltsDiffer, turnsDiffer } from '../frames';
import { lawFigures, lawStretches } from './law-figures';

/** A result, or one receiver of it, with its place in the series. */
export interface Member {
  result: number;
  compared: Compared;
  timeUnixS: number;
}

export interface Reading extends Member {
  value: number;
  sigma: number | null;
  sigmaRepeat: number | null;
  leftOut?: string;
}

export interface Track {
  subject: Subject;
  /** Whether it says where the beam points in scan or, for a pointed antenna, on either axis. */
  isPointing: boolean;
  readings: Reading[];
}

const SHIFTED_BY_IONOSPHERE = ['law_deg', 'scan_offset_deg', 'cross_offset_deg'];

function readingOf(member: Member, subject: Subject, figure?: ComparedFigure, obstacle?: string): Reading[] {
  if (!figure || figure.value === null || figure.held) return [];
  // The first release's error bars leave the shift of a single pass out.
  const unsaid = hasSinglePass(member.compared) && SHIFTED_BY_IONOSPHERE.includes(subject.name);
  const shiftDeg = unsaid && subject.frequency_mhz ? usualShiftDeg(subject.frequency_mhz) : 0;
  const sigma = figure.sigma ? Math.hypot(figure.sigma, shiftDeg) : null;
  const leftOut = sigma ? obstacle : 'no error bar';
  return [{ ...member, value: figure.value, sigma, sigmaRepeat: figure.sigma_repeat || null, leftOut }];
}

/** The item that is like the most others; of those, the latest. */
const typicalOf = <T>(items: readonly T[], alike: (a: T, b: T) => boolean): T =>
  maxBy(items.toReversed(), (item) => items.filter((other) => alike(item, other)).length);

type InBand = { member: Member; band: ComparedBand };

function commonBands(members: readonly Member[], scanned: boolean): InBand[][] {
  const sets: InBand[][] = [];
  for (const member of members) {
    const pairs = sets.length > 0 ? pairBands({ bands: sets.map(([{ band }]) => band) }, member.compared, scanned) : [];
    for (const band of member.compared.bands) {
      const set = sets.find(([first]) => pairs.some(([a, b]) => a === first.band && b === band));
      if (set) set.push({ member, band });
      else sets.push([{ member, band }]);
    }
  }
  return sets;
}

export function tracksOf(members: readonly Member[]): Track[] {
  const results = members.map(({ compared }) => compared);
  const scanned = results[0].antenna.kind === 'frequency-scanned';
  const frame = typicalOf(results, (a, b) => !turnsDiffer(a, b) && !tiltsDiffer(a, b));
  const turned = ({ compared }: Member): string | undefined =>
    turnsDiffer(frame, compared) ? 'at a different turn' : undefined;
  const tilted = ({ compared }: Member): string | undefined =>
    tiltsDiffer(frame, compared) ? 'at a different tilt' : undefined;

  function beamTrack(set: InBand[], usual: ComparedBand, name: AnyBeamFigureName): Track {
    const unit = name.endsWith('_deg') ? 'deg' : 'dB';
    const subject: Subject = { name, label: LABELS[name], unit, frequency_mhz: usual.reference_frequency_mhz };
    const obstacleOf = ({ member, band }: InBand): string | undefined => {
      if (name === 'cross_offset_deg') return turned(member) ?? tilted(member);
      const elsewhere = SCALE_WITH_FREQUENCY.includes(name) && !atOneFrequency(band, usual);
      return elsewhere ? `given at a frequency other than ${formatMhz(usual.reference_frequency_mhz)}` : undefined;
    };
    const readings = set.flatMap((one) => readingOf(one.member, subject, one.band[name], obstacleOf(one)));
    return { subject, isPointing: !scanned && name.endsWith('_offset_deg'), readings };
  }

  const law = (scanned ? lawStretches(results) : []).flatMap(lawFigures).map(({ subject, of }) => ({
    subject,
    isPointing: subject.name === 'law_deg',
    readings: members.flatMap((member) => readingOf(member, subject, of(member.compared), turned(member))),
  }));
  const turn: Subject = { name: 'turn_deg', label: 'Turn', unit: 'deg', frequency_mhz: null };
  const turns = members.flatMap((member) => readingOf(member, turn, member.compared.orientation.turn_deg));
  const beam = commonBands(members, scanned).flatMap((set) => {
    const usual = typicalOf(set, (a, b) => atOneFrequency(a.band, b.band)).band;
    return ALL_BEAM_FIGURES.map((name) => beamTrack(set, usual, name));
  });
  return [...law, { subject: turn, isPointing: false, readings: turns }, ...beam].filter(
    ({ readings }) => readings.length > 1,
  );
}
