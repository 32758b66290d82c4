// A receiver whose one tuning follows the source, and which takes a spectrum about that tuning.
import { InputError, localToAntenna, type ScannedGeometry, type ScheduledPass, type SkyPath } from '@driftbeam/core';
import type { Settings } from './options';
import { Random, waves } from './random';
import type { TrueBeam } from './true-beam';

const { abs, exp, max, min, round } = Math;

/** The Irkutsk receivers' filter passes 0.98 of the amplitude at 200 kHz, 0.94 at 350 and 0.46 at 400. These fit that. */
const FILTER = { droopPerMhz2: 0.5, edgeMhz: 0.4, softnessMhz: 0.008 };
/** Working values: a standing wave in 100 to 200 m of cable, and the slow change of the amplifiers' gain. */
const RIPPLE_PERIODS_MHZ = [0.5, 1] as const;
const SLOW_PERIODS_MHZ = [5, 20] as const;
/** Operators know the law only so well: the tuning misses the source by up to this many scan widths. */
const MOST_MISS_WIDTHS = 0.3;
const TUNING_STEPS_PER_MHZ = 1000;
const NEWTON_STEPS = 5;

/** The share of the power that passes at this distance from the tuning. */
export function filterPower(offsetMhz: number): number {
  const edge = 1 + exp((abs(offsetMhz) - FILTER.edgeMhz) / FILTER.softnessMhz);
  return ((1 - FILTER.droopPerMhz2 * offsetMhz ** 2) / edge) ** 2;
}

/** Gain against frequency. Half the variance of its logarithm is in the ripple. */
export function smoothGain(random: Random, rms: number): (frequencyMhz: number) => number {
  const [ripple, slow] = [waves(random, 1, ...RIPPLE_PERIODS_MHZ), waves(random, 3, ...SLOW_PERIODS_MHZ)];
  return (frequencyMhz) => exp(rms * Math.SQRT1_2 * (ripple(frequencyMhz) + slow(frequencyMhz)));
}

/** The centres of the bins, to the hertz. */
export function binsAbout(tuningMhz: number, { tracking_bins: bins, tracking_bin_khz: binKhz }: Settings): number[] {
  if (bins * binKhz > 2000 * FILTER.edgeMhz) {
    throw new InputError(`${bins} bins of ${binKhz} kHz are wider than the filter's ${2000 * FILTER.edgeMhz} kHz`, {
      remedy: 'Lower tracking_bins or tracking_bin_khz.',
    });
  }
  return Array.from(
    { length: bins },
    (_, bin) => round(1e6 * tuningMhz + 1000 * binKhz * (bin - (bins - 1) / 2)) / 1e6,
  );
}

/** At each time, the frequency of the band whose beam is on the source, but for a seeded miss. */
export function tuner(
  band: ScannedGeometry['band'],
  beam: TrueBeam,
  pass: ScheduledPass,
  path: SkyPath,
  settings: Settings,
): (timeUnixS: number) => number {
  const axes = beam.axes(pass);
  const missDeg = MOST_MISS_WIDTHS * beam.figures.scan_width_deg * new Random(settings.seed, 'tuning').uniform(-1, 1);
  return (timeUnixS) => {
    const aimDeg = pass.feed * localToAntenna(path.at(timeUnixS), axes).scanDeg + missDeg;
    let frequencyMhz = pass.frequencies_mhz[pass.frequencies_mhz.length >> 1];
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const beamDeg = beam.lawDeg(frequencyMhz);
      const degPerMhz = (beam.lawDeg(frequencyMhz + 1 / TUNING_STEPS_PER_MHZ) - beamDeg) * TUNING_STEPS_PER_MHZ;
      const nextMhz = max(band.low_mhz, min(frequencyMhz + (aimDeg - beamDeg) / degPerMhz, band.high_mhz));
      if (Number.isNaN(beam.lawDeg(nextMhz))) break;
      frequencyMhz = nextMhz;
    }
    return round(frequencyMhz * TUNING_STEPS_PER_MHZ) / TUNING_STEPS_PER_MHZ;
  };
}
