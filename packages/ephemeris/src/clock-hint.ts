// The commonest reasons for a missed source are stamps in local time and a longitude of the wrong sign. Both are tested
// at the moment when the recording is loudest, since some source or other would cross the beam after almost any shift.
import { type Observatory, SkyPath } from '@driftbeam/core';
import { maxBy } from '@driftbeam/numerics';
import { type PassFinder, chord, chordToDeg, type Samples } from '@driftbeam/beam-model';

const { abs, min } = Math;

/** A source this near the beam's nominal middle can have made the peak. An hour moves a source by 8° to 15°. */
const NEAR_DEG = 5;
/** A peak counts when it stands this many mean steps between neighbours above its channel's mean. */
const MIN_PEAK_STEPS = 2.5;
const ZONE_HOURS = Array.from({ length: 27 }, (_, i) => i - 12).filter((hours) => hours !== 0);

interface ChannelRecord {
  count: number;
  sum: number;
  steps: number;
  last: number;
  beforeLast: number;
  peak: number;
  peakRow: number;
}

/** The row at which some channel stands highest above its mean for three samples running, if any stands out. */
function loudestRow({ frequency_mhz, power, flag }: Samples): number | undefined {
  const channels = new Map<number, ChannelRecord>();
  for (let row = 0; row < power.length; row++) {
    if (flag[row] !== 0) continue;
    const value = power[row];
    let channel = channels.get(frequency_mhz[row]);
    if (!channel) {
      channel = { count: 0, sum: 0, steps: 0, last: value, beforeLast: -Infinity, peak: -Infinity, peakRow: row };
      channels.set(frequency_mhz[row], channel);
    }
    const held = min(value, channel.last, channel.beforeLast);
    if (channel.count > 1 && held > channel.peak) {
      channel.peak = held;
      channel.peakRow = row;
    }
    channel.count++;
    channel.sum += value;
    channel.steps += abs(value - channel.last);
    channel.beforeLast = channel.last;
    channel.last = value;
  }
  const peaked = [...channels.values()].filter(
    ({ peak, sum, steps, count }) => peak * count - sum > MIN_PEAK_STEPS * steps,
  );
  return peaked.length > 0 ? maxBy(peaked, ({ peak, sum, count }) => (peak * count) / sum).peakRow : undefined;
}

/** What would put a source in the beam at the recording's peak. Empty if one is there already, or nothing would. */
export function clockHint(
  beam: PassFinder,
  paths: readonly SkyPath[],
  observatory: Observatory,
  samples: Samples,
): string {
  const row = loudestRow(samples);
  if (row === undefined || paths.length === 0) return '';
  const direction = beam.directionAt(row);
  const nearest = (among: readonly SkyPath[], hours: number): { name: string; hours: number; distanceDeg: number } => {
    const timeUnixS = samples.time_unix_s[row] - 3600 * hours;
    const all = among.map((path) => ({
      name: path.source.name,
      hours,
      distanceDeg: chordToDeg(chord(path.at(timeUnixS), direction)),
    }));
    return maxBy(all, ({ distanceDeg }) => -distanceDeg);
  };
  if (!(nearest(paths, 0).distanceDeg > NEAR_DEG)) return '';

  const hints: string[] = [];
  const { site } = observatory;
  const shifts = ZONE_HOURS.map((hours) => nearest(paths, hours)).filter(({ distanceDeg }) => distanceDeg <= NEAR_DEG);
  if (shifts.length > 0) {
    // Shifts a day apart are nearly alike, and the one nearer the site's own time is the likelier.
    const { name, hours } = maxBy(
      shifts,
      (shift) => -shift.distanceDeg - 0.1 * abs(shift.hours - site.longitude_deg / 15),
    );
    const zone = `${hours > 0 ? '+' : '-'}${String(abs(hours)).padStart(2, '0')}:00`;
    hints.push(
      `A clock shift would explain it: if the stamps are ${abs(hours)} hour${abs(hours) > 1 ? 's' : ''} ${hours > 0 ? 'ahead of' : 'behind'} UTC, ` +
        `the peak is ${name}. Try --set ingest.time_zone=${zone}, or ingest.clock_offset_s if the stamps name a zone.`,
    );
  }
  const mirrored = { ...observatory, site: { ...site, longitude_deg: -site.longitude_deg } };
  const { name, distanceDeg } = nearest(
    paths.map(({ source }) => new SkyPath(source, mirrored)),
    0,
  );
  if (distanceDeg <= NEAR_DEG) {
    hints.push(
      `The opposite sign of longitude would explain it: at longitude_deg ${-site.longitude_deg} the peak is ${name}. East is positive.`,
    );
  }
  return hints.join(' ');
}
