import { BAND_RATIO, modelOf } from '@driftbeam/beam-model';
import { AXES, type FIGURES, type Geometry, type Row, type StageContext } from '@driftbeam/core';

/** The tapers of ordinary dishes give from 1.02 to 1.3 wavelengths over the diameter, so a guess is good to this ratio. */
const FAR_RATIO = 1.3;

/** Warns of each width that is far from the description's, beyond its errors. */
export function judgeWidths(
  geometry: Geometry,
  figures: readonly Row<typeof FIGURES>[],
  warn: StageContext['warn'],
): void {
  const { nominal_beam, reference_frequency_mhz: referenceMhz } = geometry;
  // Without a reference frequency, there is no telling which of several bands the nominal widths are for.
  if (!nominal_beam || (!referenceMhz && new Set(figures.map(({ band_mhz }) => band_mhz)).size > 1)) return;
  // One receiver of a fan beam may have only a part of the horn, and so another cross width.
  for (const axis of modelOf(geometry).law ? (['scan'] as const) : AXES) {
    for (const { value, sigma, frequency_mhz } of figures.filter(({ name }) => name === `${axis}_width_deg`)) {
      const scale = (referenceMhz ?? frequency_mhz) / frequency_mhz;
      const [nominalDeg, margin] = [scale * nominal_beam[`${axis}_width_deg`], 2 * (sigma || 0)];
      const isFar = value - margin > FAR_RATIO * nominalDeg || value + margin < nominalDeg / FAR_RATIO;
      if (!isFar || Math.max(scale, 1 / scale) > BAND_RATIO) continue;
      warn(
        'width-unexpected',
        `The ${axis} width of ${value.toPrecision(3)}° is far from the nominal ${nominalDeg.toPrecision(3)}°. If nominal_beam is right, look for a fault: ` +
          'readings in dB or volts, a clock that was set during the transit, a large source, or a feed out of focus.',
      );
    }
  }
}

/** A uniform line has first sidelobes of -13.3 dB, and attenuation along it or coma raise one by up to about 2.5 dB. */
const HIGH_SIDELOBE_DB = -10.8;

/** A poor antenna has such a sidelobe too, so nothing is widened for it. */
export function judgeSidelobes(figures: readonly Row<typeof FIGURES>[], warn: StageContext['warn']): void {
  const high = figures.filter(
    ({ name, value, sigma }) => name.startsWith('first_sidelobe') && value - (sigma || 0) > HIGH_SIDELOBE_DB,
  );
  if (high.length === 0) return;
  warn(
    'sidelobe-unexpected',
    `A first sidelobe of ${Math.max(...high.map(({ value }) => value)).toFixed(1)} dB is higher than an ordinary aperture's. ` +
      'Before blaming the antenna, rule out readings in dB or volts, a receiver that compresses, and another source or interference there.',
  );
}
