// What the page says first: the result in words, and no more firmly than the data allow.
import { byKind, modelOf } from '@driftbeam/beam-model';
import type { Antenna, PointedGeometry, ScannedGeometry } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import { isInDoubt } from '../calibration/doubt';
import { isGivenLaw } from '../calibration/support-points';
import type { Beam, Calibration } from '../calibration/types';
import { bandCorrections } from '../findings/band-corrections';
import { statedPoint } from '../findings/stated-point';
import type { ReportPart } from '../receivers/parts';
import { formatMhz, formatSigned, formatValue } from '../wording';
import { type Markup, markup } from './markup';

/** A difference under this many sigmas is not stated as one. */
const CLEAR_SIGMAS = 2;

/** The words for the positive and the negative direction of each axis. */
const SIDES = {
  equatorial: { cross: ['east', 'west'], scan: ['south', 'north'] },
  'alt-az': { cross: ['towards larger azimuth', 'towards smaller azimuth'], scan: ['down', 'up'] },
} as const;

const roughly = (value: number): string => String(Number(value.toPrecision(2))).replace('-', '−');

const distance = (angleDeg: number, widthDeg?: number | null): string =>
  `about ${roughly(Math.abs(angleDeg))}°` +
  (widthDeg ? `, or ${roughly(Math.abs(angleDeg) / widthDeg)} beam widths,` : '');

/** `saidMhz` is the frequency that the reader already has in mind. */
function widthSentence(beam: Beam, saidMhz?: number): string {
  const widths = (['scan', 'cross'] as const).flatMap((axis) => {
    const width = beam[`${axis}_width_deg`];
    return width.value === null ? [] : `${formatValue(width.value, width.sigma, 'deg')} in ${axis}`;
  });
  const at = beam.reference_frequency_mhz === saidMhz ? '' : ` at ${formatMhz(beam.reference_frequency_mhz)}`;
  return widths.length > 0 ? `The half-power width${at} is ${widths.join(' and ')}.` : '';
}

function givenLawSentences({ scan_law, beam }: Calibration): string[] {
  const checks = (scan_law.given_points ?? []).flatMap(({ frequency_mhz, scan_deg, measured_scan_deg: seen }) =>
    seen === null
      ? []
      : `At ${formatMhz(frequency_mhz)} the recordings put the beam at ${seen.toFixed(3)}°, beside the given ${scan_deg}°.`,
  );
  return [
    'The scan law was given, not measured: all three of its support points came with the pipeline or the antenna.',
    ...checks,
    widthSentence(beam),
  ];
}

function scannedSentences(antenna: ScannedGeometry, { calibration }: ReportPart): string[] {
  const { scan_law, beam } = calibration;
  if (isGivenLaw(scan_law)) return givenLawSentences(calibration);
  const { nominalScanDeg } = modelOf(antenna);
  const { frequency_mhz, scan_deg, sigma_deg, scan_width_deg } = statedPoint(calibration);
  if (scan_deg === null) return ['The recordings do not say where the beam points.', widthSentence(beam)];
  const [nominalDeg, widthDeg] = [nominalScanDeg(frequency_mhz), scan_width_deg ?? beam.scan_width_deg.value];
  const [at, angle] = [
    `At ${formatMhz(frequency_mhz)}`,
    formatValue(scan_deg, sigma_deg, 'deg', widthDeg ?? undefined),
  ];
  if (Number.isNaN(nominalDeg))
    return [`${at} the beam points to ${angle}, where the nominal law gives no beam.`, widthSentence(beam)];
  const missDeg = scan_deg - nominalDeg;
  const verdict =
    Math.abs(missDeg) < CLEAR_SIGMAS * (sigma_deg ?? 0)
      ? 'where the nominal law says, within the uncertainty'
      : `${distance(missDeg, widthDeg)} from where the nominal law says`;
  const observed = scan_law.table.filter((point) => point.observed);
  const [low, high] = extent(observed.map((point) => (point.scan_deg ?? NaN) - nominalScanDeg(point.frequency_mhz)));
  // One number would mislead if the miss changes along the band by a good part of the beam.
  const varies = high - low > (widthDeg ?? 0) / 4;
  return [
    `${at} the beam points ${verdict}: to ${angle}, against a nominal ${nominalDeg.toFixed(3)}°.`,
    varies ? `Over the observed channels the difference runs from ${roughly(low)}° to ${roughly(high)}°.` : '',
    widthSentence(beam, frequency_mhz),
  ];
}

function correctionSentence(part: ReportPart): string {
  const [{ beam, corrections }] = bandCorrections(part);
  if (corrections.length !== 1) return corrections.length > 1 ? 'The correction for each pointing is given below.' : '';
  const [{ at, azimuth, elevation }] = corrections;
  const steps = Object.entries({ azimuth, elevation }).flatMap(([name, angle]) =>
    angle ? `${formatSigned(angle.value, angle.sigma, beam.cross_width_deg.value)} to the ${name}` : [],
  );
  const place = `azimuth ${Math.round(at.azimuthDeg) % 360}° and elevation ${at.elevationDeg.toFixed(0)}°`;
  return steps.length > 0 ? `To correct it near ${place}, add ${steps.join(' and ')}.` : '';
}

function pointedSentences({ mount }: PointedGeometry, part: ReportPart, trusted: boolean): string[] {
  const { beam } = part.calibration;
  const offsets = (['cross', 'scan'] as const).flatMap((axis) => {
    const offset = beam[`${axis}_offset_deg`];
    return offset.value === null ? [] : { axis, ...offset, widthDeg: beam[`${axis}_width_deg`].value };
  });
  if (offsets.length === 0) return ['The recordings do not say where the beam points.', widthSentence(beam)];
  const isClear = offsets.some(({ value, sigma }) => Math.abs(value) >= CLEAR_SIGMAS * (sigma ?? 0));
  const offDeg = Math.hypot(...offsets.map(({ value }) => value));
  const offWidths = Math.hypot(...offsets.map(({ value, widthDeg }) => value / (widthDeg ?? NaN)));
  const sides = offsets.map(
    ({ axis, value, sigma, widthDeg }) =>
      `${formatValue(Math.abs(value), sigma, 'deg', widthDeg ?? undefined)} ${SIDES[mount][axis][value < 0 ? 1 : 0]}`,
  );
  const verdict = isClear
    ? `${distance(offDeg, offDeg / offWidths)} from the boresight`
    : 'along the boresight, within the uncertainty';
  const oneAxis = offsets.length === 1 ? `, as far as the ${offsets[0].axis} angle shows,` : '';
  return [
    `At ${formatMhz(beam.reference_frequency_mhz)}${oneAxis} the beam points ${verdict}: ${sides.join(' and ')}.`,
    isClear && trusted ? correctionSentence(part) : '',
    widthSentence(beam, beam.reference_frequency_mhz),
  ];
}

/** The main figures that have no value. */
function withheld({ beam, scan_law }: Calibration): string[] {
  const names = [
    'scan_width',
    'cross_width',
    'cross_offset',
    ...(scan_law.k_str ? [] : (['scan_offset'] as const)),
  ] as const;
  return names.filter((name) => beam[`${name}_deg`].value === null).map((name) => name.replace('_', ' '));
}

/** Why the result cannot be taken as it stands, or nothing. */
export function cautionOf(calibration: Calibration): string {
  if (isInDoubt(calibration)) return 'This result is in doubt, so do not act on it before you have read the warnings.';
  const isPoor = calibration.warnings.some(({ code }) => code === 'poor-fit');
  return isPoor ? 'The model fits some of the data poorly, so read the warnings first.' : '';
}

export function openingOf(part: ReportPart, antenna: Antenna): Markup {
  const [caution, missing] = [cautionOf(part.calibration), withheld(part.calibration)];
  const gaps = missing.length > 0 ? `This result is incomplete: the data support no ${missing.join(' and no ')}.` : '';
  const sentences = byKind(
    { 'frequency-scanned': scannedSentences, pointed: pointedSentences },
    antenna,
    part,
    !caution,
  );
  // Whatever comes first is in bold, so a caution takes that from the figures.
  const [lead, ...rest] = [caution, gaps, caution && 'What follows takes the fit at face value.', ...sentences].filter(
    Boolean,
  );
  const receiver = part.name === undefined ? '' : `Receiver ${part.name}. `;
  return markup`<p class="opening">${receiver}<strong>${lead}</strong> ${rest.join(' ')}</p>\n`;
}
