// The antenna's description with the measured values in place of the nominal ones, for the next run.
import { byKind } from '@driftbeam/beam-model';
import { type Antenna, antennaToLocal, cosDeg, localToAzel, pointedAxes } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import { Document, isScalar, type YAMLMap } from 'yaml';
import { isGivenLaw } from '../calibration/support-points';
import type { Calibration, Figure, ScanLaw } from '../calibration/types';
import { basisOf, formatMhz, formatValue, lawSigmaLines, observedStretches, wrapped } from '../wording';

type Scanned = Extract<Antenna, { kind: 'frequency-scanned' }>;
type Pointed = Extract<Antenna, { kind: 'pointed' }>;

/** What becomes of one key of the description. Without a value, the key stays as it was. */
interface Revision {
  key: string;
  value?: unknown;
  comment: string;
}

const COMMENT_COLUMNS = 110;
/** Near the zenith a small offset swings the azimuth, and the axes of an alt-az mount with it. */
const MAX_AXES_SWING_DEG = 5;

const rounded = (angleDeg: number): number => Number(angleDeg.toFixed(6));

const stated = (figure: Figure): string =>
  figure.value === null ? 'not measured' : formatValue(figure.value, 'sigma' in figure ? figure.sigma : null, 'deg');

function lawOrigin(law: ScanLaw): string {
  if (isGivenLaw(law)) return 'k_str is not measured: it runs through three support points that were given.';
  const ranges = observedStretches(law.table).map(([lowMhz, highMhz]) => `${lowMhz} to ${formatMhz(highMhz)}`);
  return (
    `k_str is measured over ${ranges.join(', ') || 'no range of channels'}. At other frequencies it is ` +
    'interpolated or extrapolated, and from one source it can be off by several beam widths.'
  );
}

function scannedRevisions(antenna: Scanned, { scan_law: law, orientation, beam }: Calibration): Revision[] {
  const turn = orientation.turn_deg;
  // A described temperature is that of the described k_str, so only its coefficient can be kept.
  const deg_per_kelvin = law.temperature?.deg_per_kelvin.value ?? antenna.scan_law.temperature?.deg_per_kelvin;
  const known = law.temperature && deg_per_kelvin !== undefined;
  const temperature = known
    ? { reference_c: rounded(law.temperature?.reference_c ?? NaN), deg_per_kelvin: rounded(deg_per_kelvin) }
    : undefined;
  const holds = law.temperature
    ? ` It holds at ${law.temperature.reference_c.toFixed(1)} °C.`
    : ' It holds at the temperatures of its passes.';
  const sigmas = lawSigmaLines(law).map(([label, sigma]) => ` ${label}: ${sigma} at most.`);
  return [
    'sigma' in turn
      ? { key: 'turn_deg', value: rounded(turn.value), comment: `Measured: ${stated(turn)}.` }
      : { key: 'turn_deg', comment: `Not measured: ${turn.reason}` },
    ...('sigma' in turn && turn.sigma
      ? [{ key: 'turn_sigma_deg', value: Number(turn.sigma.toPrecision(2)), comment: 'Of that measurement.' }]
      : []),
    {
      key: 'tilt_deg',
      comment: `Not measured. With this tilt, the beam's cross offset is ${stated(beam.cross_offset_deg)}.`,
    },
    {
      key: 'scan_law',
      value: { ...antenna.scan_law, k_str: law.k_str, temperature },
      comment:
        `${lawOrigin(law)}${sigmas.join('')}${holds} ` +
        'Its terms nearly cancel, so keep every digit. The other keys are as described.',
    },
  ];
}

function pointingRevision({ pointing, mount, site }: Pointed, { beam }: Calibration): Revision[] {
  if (!pointing) return [];
  const offsets = `cross offset ${stated(beam.cross_offset_deg)}, scan offset ${stated(beam.scan_offset_deg)}`;
  const [crossDeg, scanDeg] = [beam.cross_offset_deg.value ?? 0, beam.scan_offset_deg.value ?? 0];
  const axes = pointedAxes(pointing.azimuth_deg, pointing.elevation_deg, mount, site.latitude_deg);
  const centre = localToAzel(antennaToLocal(crossDeg, scanDeg, axes));
  if (mount === 'alt-az' && cosDeg(centre.azimuth_deg - pointing.azimuth_deg) < cosDeg(MAX_AXES_SWING_DEG)) {
    return [{ key: 'pointing', comment: `Not corrected, as that would turn the axes near the zenith: ${offsets}.` }];
  }
  return [
    {
      key: 'pointing',
      value: { azimuth_deg: rounded(centre.azimuth_deg), elevation_deg: rounded(centre.elevation_deg) },
      comment:
        `Moved from azimuth ${pointing.azimuth_deg}°, elevation ${pointing.elevation_deg}° to the beam's centre at ` +
        `${formatMhz(beam.reference_frequency_mhz)}: ${offsets}. This holds if the recordings had no pointing columns.`,
    },
  ];
}

function widthRevision(antenna: Antenna, { beam, bands }: Calibration): Revision {
  // The widths bound the search in every band, so with no frequency to tie them to they are those of the widest beam.
  const frequencyMhz = antenna.reference_frequency_mhz ?? extent(bands.map((band) => band.reference_frequency_mhz))[0];
  const [scan_width_deg, cross_width_deg] = (['scan_width_deg', 'cross_width_deg'] as const).map((name) => {
    const { value } = beam[name];
    return value ? rounded((value * beam.reference_frequency_mhz) / frequencyMhz) : antenna.nominal_beam?.[name];
  });
  const scaled = frequencyMhz === beam.reference_frequency_mhz ? '' : ` Scaled here to ${formatMhz(frequencyMhz)}.`;
  const comment =
    `At ${formatMhz(beam.reference_frequency_mhz)}: scan width ${stated(beam.scan_width_deg)}, ` +
    `cross width ${stated(beam.cross_width_deg)}.`;
  return scan_width_deg && cross_width_deg
    ? { key: 'nominal_beam', value: { scan_width_deg, cross_width_deg }, comment: comment + scaled }
    : { key: 'nominal_beam', comment: `${comment} nominal_beam needs both, so it is left out.` };
}

/** A line break in a user's name would otherwise end the comment. */
const commentOf = (text: string): string =>
  wrapped(text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, ' '), COMMENT_COLUMNS)
    .map((line) => ` ${line}`)
    .join('\n');

export function calibratedAntenna(antenna: Antenna, calibration: Calibration, receiver?: string): string {
  const revisions = [
    ...byKind({ 'frequency-scanned': scannedRevisions, pointed: pointingRevision }, antenna, calibration),
    widthRevision(antenna, calibration),
  ];
  const changes = revisions.flatMap(({ key, value }) => (value === undefined ? [] : [[key, value]]));
  const document = new Document({ ...antenna, ...Object.fromEntries(changes) });
  document.commentBefore = commentOf(
    `Calibrated by driftbeam${receiver === undefined ? '' : ` for the receiver ${receiver}`}: ${basisOf(calibration)}. Give this file to --antenna. ` +
      'Keys with no comment are as they were described.',
  );
  const keys = (document.contents as YAMLMap).items.map((pair) => pair.key).filter(isScalar);
  for (const { key, comment } of revisions) {
    const node = keys.find(({ value }) => value === key);
    if (node) node.commentBefore = commentOf(comment);
    else document.comment = commentOf(comment);
  }
  return document.toString();
}
