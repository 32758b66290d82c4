// The words and the rounding that the terminal summary and the page share.
import { extent, groupBy } from '@driftbeam/numerics';
import { isGivenLaw } from './calibration/support-points';
import {
  type AnyBeamFigureName,
  type Beam,
  type Calibration,
  type Figure,
  type LawPoint,
  type Rating,
  type ScanLaw,
} from './calibration/types';
import { bestObservedPoint } from './findings/stated-point';

export type Unit = Rating['unit'] | 'Jy' | 'kJy' | 'MJy' | 'ratio';

/** What a pattern's angles are counted from. */
export const PATTERN_ORIGIN = { 'frequency-scanned': 'beam axis', pointed: 'boresight' } as const;

const SUFFIX: Record<Unit, string> = {
  deg: '°',
  dB: ' dB',
  dBi: ' dBi',
  Jy: ' Jy',
  kJy: ' kJy',
  MJy: ' MJy',
  ratio: '',
};

/** In the order in which they are shown. */
export const FIGURE_WORDS: Record<AnyBeamFigureName, [label: string, unit: Unit]> = {
  scan_width_deg: ['Scan width (HPBW)', 'deg'],
  cross_width_deg: ['Cross width (HPBW)', 'deg'],
  major_width_deg: ['Major width (HPBW)', 'deg'],
  minor_width_deg: ['Minor width (HPBW)', 'deg'],
  position_angle_deg: ['Position angle', 'deg'],
  scan_offset_deg: ['Scan offset', 'deg'],
  cross_offset_deg: ['Cross offset', 'deg'],
  throw_deg: ['Throw', 'deg'],
  first_sidelobe_low_db: ['First sidelobe, low side', 'dB'],
  first_sidelobe_high_db: ['First sidelobe, high side', 'dB'],
  directivity_dbi: ['Directivity', 'dBi'],
};

/** Said beside a value that cannot be read without it. */
const FIGURE_REMARKS: Partial<Record<AnyBeamFigureName, string>> = {
  position_angle_deg: 'of the major axis, from cross towards scan',
  throw_deg: 'between the two beams; the other figures are of the one nearer the axis',
};

const RATING_WORDS: Record<Rating['name'], string> = {
  max_scan_width_deg: 'Scan width ≤',
  max_cross_width_deg: 'Cross width ≤',
  max_sidelobe_db: 'Sidelobes ≤',
  gain: 'Gain ≥',
};

/** The decimal places that show `digits` significant digits of `size`. */
function placesFor(size: number, digits: number): number {
  const exponent = Number(size.toExponential(digits - 1).split('e')[1]);
  return Math.min(Math.max(digits - 1 - exponent, 0), 12);
}

const fixed = (value: number, places: number): string => value.toFixed(places).replace(/^-(?=[0.]+$)/, '');

/**
 * A value rounded to its uncertainty, which keeps two digits when it starts with 1 or 2 and otherwise one.
 * Without an uncertainty, a level gets one decimal, and anything else the places that show three digits of `scale`.
 */
export function formatValue(value: number, sigma: number | null, unit: Unit, scale = value): string {
  if (!sigma) return fixed(value, unit.startsWith('dB') ? 1 : placesFor(scale, 3)) + SUFFIX[unit];
  const places = placesFor(sigma, /^[12]/.test(sigma.toExponential(1)) ? 2 : 1);
  return `${fixed(value, places)}${unit === 'deg' ? '°' : ''} ± ${fixed(sigma, places)}${SUFFIX[unit]}`;
}

/** An angle to add, with its sign. */
export function formatSigned(angleDeg: number, sigmaDeg: number | null, scaleDeg?: number | null): string {
  const text = formatValue(angleDeg, sigmaDeg, 'deg', scaleDeg ?? undefined);
  return parseFloat(text) > 0 ? `+${text}` : text;
}

/** An uncertainty, in the places that show two digits of `scale`. */
export const formatSigma = (sigma: number, unit: Unit, scale = sigma): string =>
  fixed(sigma, placesFor(scale, 2)) + SUFFIX[unit];

export const formatMhz = (frequencyMhz: number): string => `${Number(frequencyMhz.toFixed(6))} MHz`;

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

/** Breaks text at spaces. A word longer than a line stays whole. */
export const wrapped = (text: string, columns: number): string[] =>
  text.match(new RegExp(`[^ ].{0,${columns - 1}}(?= |$)|[^ ]+`, 'gsu')) ?? [];

export const NO_VALUE = 'no value';

/** One line of a table of results. */
export type Line = [label: string, value: string, remark: string];

function lineOf(label: string, figure: Figure, unit: Unit, scaleDeg?: number): Line {
  if (figure.value === null) return [label, NO_VALUE, figure.reason];
  if ('held' in figure) return [label, `${Number(figure.value.toFixed(4))}${SUFFIX[unit]}`, `held: ${figure.reason}`];
  return [label, formatValue(figure.value, figure.sigma, unit, scaleDeg), ''];
}

export function beamLines(beam: Beam): Line[] {
  // An offset is known no better than the width it is a part of, however close to zero it lies.
  const scales: Record<string, number | null> = {
    scan_offset_deg: beam.scan_width_deg.value,
    cross_offset_deg: beam.cross_width_deg.value,
    // Nor does an angle near zero deserve more places than one near the half turn.
    position_angle_deg: 180,
  };
  return (Object.keys(FIGURE_WORDS) as AnyBeamFigureName[]).flatMap((name): Line[] => {
    const [figure, [label, unit]] = [beam[name], FIGURE_WORDS[name]];
    if (!figure) return [];
    const [, value, remark] = lineOf(label, figure, unit, scales[name] ?? undefined);
    return [[label, value, remark || (FIGURE_REMARKS[name] ?? '')]];
  });
}

/** A frequency-scanned antenna's scan offset is part of its law, so it has no line. */
export const ownBeamLines = (beam: Beam, { scan_law }: Calibration): Line[] =>
  beamLines(beam).filter(([label]) => !(scan_law.k_str && label === FIGURE_WORDS.scan_offset_deg[0]));

export const lowerFirst = (text: string): string => text[0].toLowerCase() + text.slice(1);

/** The lines that have a value, and then one line for each reason why others have none. */
export function missingLast(lines: readonly Line[]): Line[] {
  const missing = groupBy(
    lines.filter(([, value]) => value === NO_VALUE),
    ([, , reason]) => reason,
  );
  const merged = [...missing].map(([reason, alike]): Line => {
    const labels = alike.map(([label], i) => (i > 0 ? lowerFirst(label) : label).replace(' (HPBW)', ''));
    return [labels.join(', ').replace(', low side, first sidelobe, high side', 's'), NO_VALUE, reason];
  });
  return [...lines.filter(([, value]) => value !== NO_VALUE), ...merged];
}

/** The first and the last frequency of each stretch that was observed. */
export function observedStretches(table: readonly LawPoint[]): [lowMhz: number, highMhz: number][] {
  const starts = table.filter((point, i) => point.observed && !table[i - 1]?.observed);
  const ends = table.filter((point, i) => point.observed && !table[i + 1]?.observed);
  return starts.map((start, i) => [start.frequency_mhz, ends[i].frequency_mhz]);
}

/** The largest uncertainty of the law among the observed channels, and in the whole band. */
export function lawSigmaLines({ table }: ScanLaw): Line[] {
  const line = (label: string, points: readonly LawPoint[], where: string): Line[] => {
    const worst = extent(points.map((point) => point.sigma_deg ?? NaN))[1];
    return worst > 0 ? [[label, `± ${formatSigma(worst, 'deg')}`, `largest sigma ${where}`]] : [];
  };
  return [
    ...line(
      'Law, where observed',
      table.filter((point) => point.observed),
      'among the observed channels',
    ),
    ...line(
      'Law, elsewhere',
      table.filter((point) => !point.observed),
      'where interpolated or extrapolated',
    ),
  ];
}

export function lawHeadline(calibration: Calibration): Line[] {
  const point = bestObservedPoint(calibration);
  if (!point || point.scan_deg === null) return [];
  const angle = formatValue(point.scan_deg, point.sigma_deg, 'deg', calibration.beam.scan_width_deg.value ?? undefined);
  const origin = isGivenLaw(calibration.scan_law) ? ': given, not measured' : '';
  return [['Scan angle', angle, `at ${formatMhz(point.frequency_mhz)}${origin}`]];
}

/** Each support point, with what the recordings show beside one that was given. */
function supportLines({ support_points = [], given_points = [] }: ScanLaw): Line[] {
  return support_points.map(({ frequency_mhz, scan_deg }) => {
    const given = given_points.find((point) => point.frequency_mhz === frequency_mhz);
    const seenDeg = given?.measured_scan_deg ?? null;
    const origin = `${given ? ': given' : ''}${seenDeg === null ? '' : `; the recordings show ${fixed(seenDeg, 3)}°`}`;
    return ['Support point', `${fixed(scan_deg, 3)}°`, `at ${formatMhz(frequency_mhz)}${origin}`];
  });
}

export function temperatureLines({ temperature }: ScanLaw): Line[] {
  if (!temperature) return [];
  const [label, value, remark] = lineOf('Change per kelvin', temperature.deg_per_kelvin, 'deg');
  return [
    [label, value, [remark, `the law holds at ${temperature.reference_c.toFixed(1)} °C`].filter(Boolean).join('; ')],
  ];
}

export const turnLine = ({ orientation }: Calibration): Line =>
  lineOf('Array azimuth (turn)', orientation.turn_deg, 'deg');

/** The orientation and the law of a frequency-scanned antenna. A pointed one has neither. */
export function lawLines(calibration: Calibration): Line[] {
  const { scan_law: law, orientation } = calibration;
  if (!law.k_str) return [];
  return [
    turnLine(calibration),
    lineOf('Tilt', orientation.tilt_deg, 'deg'),
    ...lawHeadline(calibration),
    ...supportLines(law),
    ...lawSigmaLines(law),
    ...temperatureLines(law),
  ];
}

export function ratingLines(ratings: readonly Rating[]): Line[] {
  return ratings.map(({ name, limit, unit, verdict, reason }) => [
    `${RATING_WORDS[name]} ${Number(limit.toPrecision(4))}${SUFFIX[unit]}`,
    verdict,
    reason ?? '',
  ]);
}

/** What the result rests on, such as "three-point method, 1 pass of cyg-a". */
export function basisOf({ method, passes, simulated }: Calibration): string {
  const sources = [...new Set(passes.map((pass) => pass.source))].join(', ');
  return `${method} method, ${counted(new Set(passes.map((pass) => pass.pass)).size, 'pass', 'passes')} of ${sources}${simulated ? ', simulated' : ''}`;
}
