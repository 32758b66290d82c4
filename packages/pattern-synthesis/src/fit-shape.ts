// The shape through the sections, for a law that came without one.
import { fitReadings, roughWidths, type ShapeEstimate, startingShape } from '@driftbeam/beam-model';
import { type Band, DataError } from '@driftbeam/core';
import { type Section, spreadIndex } from './sections';

const MAX_SAMPLES = 20_000;
const REACH_WIDTHS = 6;

/** An even selection of the samples whose u is wanted. */
function samplesOf(
  sections: readonly Section[],
  wanted: (u: number) => boolean,
): { u: number; v: number; value: number }[] {
  let total = 0;
  for (const { offsets } of sections)
    for (let i = 0; i < offsets.scan.length; i++) if (wanted(offsets.scan[i])) total++;
  const count = Math.min(total, MAX_SAMPLES);
  const samples = [];
  let seen = 0;
  for (const { offsets, response } of sections) {
    for (let i = 0; i < response.length; i++) {
      if (wanted(offsets.scan[i]) && seen++ === spreadIndex(samples.length, count, total))
        samples.push({ u: offsets.scan[i], v: offsets.cross[i], value: response[i] });
    }
  }
  return samples;
}

/** `peakExcess` is what the source adds to the background at the peak. */
export function fitShape(band: Band, sections: readonly Section[], peakExcess: number): ShapeEstimate {
  // Further out, what the backgrounds leave would pass for sidelobes.
  const reach = REACH_WIDTHS * roughWidths(band).scan;
  const within = ({ scan, cross }: Section['offsets']): Section['offsets'] => ({
    scan: scan.map((u) => Math.max(-reach, Math.min(u, reach))),
    cross,
  });
  const start = startingShape(
    band,
    sections.map(({ offsets }) => (band.scan_form === 'spline' ? within(offsets) : offsets)),
  );
  const { form, reaches } = start.cut('scan');
  const samples = samplesOf(sections, (u) => form !== 'spline' || reaches(u));
  const [u, v, response] = (['u', 'v', 'value'] as const).map((name) =>
    Float64Array.from(samples, (sample) => sample[name]),
  );
  const fit = fitReadings(start, band, { u, v, response }, peakExcess);
  if (!fit) {
    throw new DataError(`no beam shape fits the sections at ${band.band_mhz} MHz`, {
      remedy: 'Look for interference or a jump of the gain in the recordings, and leave those stretches out.',
    });
  }
  return fit;
}
