// A fit at its starting point, from what the transits gave.
import { AXES, type Band, cosDeg, type Geometry, sinDeg, UNKNOWN_UT1_SIGMA_S } from '@driftbeam/core';
import { extent, groupBy, median, quantile, sum } from '@driftbeam/numerics';
import type { AntennaModel } from '../antennas/antenna-kind';
import { modelOf } from '../antennas/kinds';
import { initialNoise } from '../observations/noise';
import { type Observations, samplesInHalfWidth } from '../observations/observations';
import { subsampleOf } from '../observations/subsample';
import type { Track } from '../shapes/beam-shape';
import { roughWidths, startingRoundShape, startingShape } from '../shapes/shapes';
import { FREE_AMPLITUDE_SIGMA } from '../terms/amplitude';
import type { Pass } from '../terms/setting';
import type { FitSetup } from './band-model';

/** A Gaussian misses a real beam by this share of the peak, mostly in the wings, which must then not rule the fit. */
const GAUSSIAN_MISFIT = 0.02;
/** A drift half a width off the centre of a tapered disc's beam differs from a product of two profiles by this share of the peak. */
const HALF_WIDTH_OFF_MISFIT = 0.02;

/** The round shape's splines follow a tapered disc's nulls and far sidelobes to this share of the peak. It is smooth too. */
const ROUND_MISFIT = 2e-4;
/** One step of the fit mends a smaller displacement. */
const DISPLACED_WIDTHS = 0.2;

export interface PassInput {
  data: Observations;
  source: string;
  sourceSizeDeg: number;
  isDisc?: boolean;
  peakExcess: number;
  raDeg?: number;
  decDeg?: number;
  centroidSigmaDeg?: number;
  ut1SigmaS?: number;
}

export interface StartOptions {
  amplitude_scatter: number;
  reference_c?: number;
}

/** The u and v of a pass's samples, under the law that the transits gave. */
function trackOf(antenna: AntennaModel, band: Band, kStr: readonly number[], data: Observations): Track {
  const { channel, x, y, z } = data;
  const [sinTilt, cosTilt] = [sinDeg(antenna.tiltDeg), cosDeg(antenna.tiltDeg)];
  const axes = data.channels.map(({ frequencyMhz, feed }) => antenna.beamAxis(band, kStr, frequencyMhz, feed));
  const track = { scan: new Float32Array(channel.length), cross: new Float32Array(channel.length) };
  const { scan, cross } = track;
  for (let i = 0; i < channel.length; i++) {
    const { feed, along, across, scale, scanScale } = axes[channel[i]];
    scan[i] = (-feed * y[i] - along) * scanScale;
    cross[i] = (x[i] * cosTilt + z[i] * sinTilt - across) * scale;
  }
  return track;
}

/** That misfit is smooth, so as white noise it must be larger by the root of the samples that share it. */
function offCentreMisfit(band: Band, track: Track, data: Observations): number {
  const widths = roughWidths(band);
  const [perU, perV] = AXES.map((axis) => (band[`${axis}_form`] === 'unmeasured' ? 0 : 1 / widths[axis]));
  const [nearest] = extent(Float64Array.from(track.scan, (u, i) => (u * perU) ** 2 + (track.cross[i] * perV) ** 2));
  return HALF_WIDTH_OFF_MISFIT * Math.min(4 * nearest, 1) * Math.sqrt(samplesInHalfWidth(data));
}

/** The weather can put a pass most of a width from a law that ignores it. This is the u of its brightest samples, if so. */
function displacementOf(band: Band, { scan, cross }: Track, { power }: Observations): number {
  const widths = roughWidths(band);
  const near: number[] = [];
  for (let i = 0; i < power.length; i++)
    if (Math.abs(scan[i]) < 2 * widths.scan && Math.abs(cross[i]) < widths.cross / 2) near.push(i);
  const top = quantile(
    near.map((i) => power[i]),
    0.98,
  );
  const u = median(near.filter((i) => power[i] > (1 + top) / 2).map((i) => scan[i]));
  return Math.abs(u) > DISPLACED_WIDTHS * widths.scan ? u : 0;
}

/**
 * The width's law turns about the frequency where the data weigh most. About any other, a change of the law would have to be
 * undone by stretching the spline, which it cannot do exactly, and the misfit would pass for a measurement of the law.
 */
function pivotMhz(inputs: readonly PassInput[]): number {
  const middles = inputs.map(({ data }) => median(data.channels.map((channel) => channel.frequencyMhz)));
  return sum(inputs.map(({ peakExcess }, p) => peakExcess * middles[p])) / sum(inputs.map((input) => input.peakExcess));
}

export function setUpFit(
  geometry: Geometry,
  given: Band,
  kStr: readonly number[],
  inputs: readonly PassInput[],
  options: StartOptions,
): FitSetup {
  const antenna = modelOf(geometry);
  const assumedDeg = given.cross_form === 'unmeasured' ? antenna.assumedCrossWidthDeg : undefined;
  const band = {
    ...given,
    rough_cross_width_deg: assumedDeg ?? given.rough_cross_width_deg,
    width_exponent: 1,
    width_bend: 0,
    width_pivot_mhz: pivotMhz(inputs),
  };
  const tracks = inputs.map(({ data }) => trackOf(antenna, band, kStr, data));
  const strongestFirst = [...tracks.keys()]
    .sort((a, b) => inputs[b].peakExcess - inputs[a].peakExcess)
    .map((p) => tracks[p]);
  const round = antenna.mayBeRound ? startingRoundShape(band, strongestFirst) : undefined;
  const shape = round ?? startingShape(assumedDeg ? { ...band, cross_form: 'gaussian' } : band, tracks);
  const forms = AXES.map((axis) => shape.cut(axis).form);
  const gaussian = !forms.includes('spline');
  const bySource = groupBy(inputs, (input) => input.source);
  const names = [...bySource.keys()].sort();
  const sources = names.map((name) => {
    const own = bySource.get(name) ?? [];
    const [{ sourceSizeDeg, raDeg = NaN, decDeg = NaN, centroidSigmaDeg = sourceSizeDeg / 10 }] = own;
    const peakExcess = median(own.map((input) => input.peakExcess));
    return {
      name,
      size: sinDeg(sourceSizeDeg),
      peakExcess,
      raDeg,
      decDeg,
      centroidSigma: sinDeg(centroidSigmaDeg),
      surveys: 0,
    };
  });
  const means = inputs.flatMap(({ data: { temperatureC } }) =>
    temperatureC ? sum(temperatureC) / temperatureC.length : [],
  );
  const referenceC = means.length > 0 ? (options.reference_c ?? sum(means) / means.length) : NaN;
  const passes = inputs.map(
    ({ data, source, sourceSizeDeg, isDisc, peakExcess, ut1SigmaS = UNKNOWN_UT1_SIGMA_S }, p): Pass => {
      const middle = antenna.beamAxis(band, kStr, median(data.channels.map((channel) => channel.frequencyMhz)));
      const size = sinDeg(sourceSizeDeg) * middle.scale;
      const productMisfit = gaussian
        ? GAUSSIAN_MISFIT
        : antenna.passShowsBothAxes
          ? 0
          : offCentreMisfit(band, tracks[p], data);
      const misfit = round ? ROUND_MISFIT * Math.sqrt(samplesInHalfWidth(data)) : productMisfit;
      return {
        data,
        subsample: subsampleOf(data),
        source: names.indexOf(source),
        peakExcess,
        sourceSize: { scan: size * Math.sqrt(1 - middle.along ** 2), cross: size, isDisc },
        noise: initialNoise(data, peakExcess * misfit, gaussian, round !== undefined),
        ut1SigmaS,
        startShift: antenna.law && (data.channels[0].feed * displacementOf(band, tracks[p], data)) / middle.scanScale,
        // Where the other passes have a temperature, one with none cannot say where the beam is.
        outlier: antenna.law !== undefined && means.length > 0 && !data.temperatureC,
      };
    },
  );
  // Where nothing but the heights of the drifts tells the shape across them, the heights must be comparable.
  const tied = !antenna.passShowsBothAxes && AXES.every((axis) => band[`${axis}_form`] !== 'unmeasured');
  const amplitudeSigma = tied ? options.amplitude_scatter : FREE_AMPLITUDE_SIGMA;
  const assumptions = {
    turnIsFree: false,
    turnSigmaDeg: antenna.turnSigmaDeg,
    thermalDegPerHour: 0,
    sourcesMayDiffer: false,
    shiftSigma: 0,
    amplitudeSigma,
  };
  return { geometry, band, kStr, referenceC, shape: shape.stored(), sources, passes, assumptions };
}
