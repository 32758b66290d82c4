// The model at its starting point, from what the transits gave.
import { AXES, type Axis, type Band, beamAxis, cosDeg, type Geometry, sinDeg } from '@driftbeam/core';
import { bellProfile, extent, groupBy, median, type Profile, type ProfileForm } from '@driftbeam/numerics';
import { type Blur, blurOf } from './blur';
import { LAW_TERMS, LawModel } from './law-model';
import { type BandModel, OWN, type PassModel } from './model';
import { initialNoise } from './noise';
import { type Observations, samplesInHalfWidth } from './observations';
import { sketchOf } from './sketch';

/** The broad side of a fan beam that neither the transits nor the description give. */
const FALLBACK_CROSS_WIDTH_DEG = 20;
/** A pass's amplitude is in effect free at this scatter of its logarithm. */
const FREE_AMPLITUDE_SIGMA = 3;

/** A Gaussian misses a real beam by this share of the peak, mostly in the wings, which must then not rule the fit. */
const GAUSSIAN_MISFIT = 0.02;

export interface PassInput {
  data: Observations;
  source: string;
  sourceSizeDeg: number;
  peakExcess: number;
}

function acrossExtent({ x, z }: Observations, sinTilt: number, cosTilt: number): number[] {
  const reach = [Infinity, -Infinity];
  for (let i = 0; i < x.length; i++) {
    const across = x[i] * cosTilt + z[i] * sinTilt;
    if (across < reach[0]) reach[0] = across;
    if (across > reach[1]) reach[1] = across;
  }
  return reach;
}

/** The lowest and the highest u and v of a pass's samples. */
function reachOf(antenna: Geometry, band: Band, kStr: readonly number[], data: Observations): Record<Axis, number[]> {
  const tiltDeg = antenna.kind === 'pointed' ? 0 : antenna.tilt_deg;
  const [sinTilt, cosTilt] = [sinDeg(tiltDeg), cosDeg(tiltDeg)];
  const along = extent(data.y).map((y) => -y);
  const across = acrossExtent(data, sinTilt, cosTilt);
  const axes = data.channels.map(({ frequencyMhz, feed }) => beamAxis(antenna, band, kStr, frequencyMhz, feed));
  return {
    scan: extent(axes.flatMap((axis) => along.map((value) => (axis.feed * value - axis.along) * axis.scale))),
    cross: extent(axes.flatMap((axis) => across.map((value) => (value - axis.across) * axis.scale))),
  };
}

/**
 * A round beam is no product of two profiles: a drift half a width off centre differs from one by about 2 % of the
 * peak. That misfit is smooth, so as white noise it must be larger by the root of the samples that share it.
 */
function offCentreMisfit(band: Band, widths: Record<Axis, number>, data: Observations): number {
  const [scanCentre, crossCentre] = [sinDeg(band.scan_centre_deg), sinDeg(band.cross_centre_deg)];
  const miss = (axis: Axis, offset: number): number =>
    band[`${axis}_form`] === 'unmeasured' ? 0 : offset / widths[axis];
  const [nearest] = extent(
    data.x.map((x, i) => miss('cross', x - crossCentre) ** 2 + miss('scan', -data.y[i] - scanCentre) ** 2),
  );
  return 0.08 * Math.min(nearest, 0.25) * Math.sqrt(samplesInHalfWidth(data));
}

export function startingModel(
  antenna: Geometry,
  given: Band,
  kStr: readonly number[],
  inputs: readonly PassInput[],
  amplitudeScatter: number,
): BandModel {
  const scanned = antenna.kind === 'frequency-scanned';
  // The slope of a fan beam's broad side moves every peak, so the fit needs one even where it cannot report it.
  const assumeCross = scanned && given.cross_form === 'unmeasured';
  const band = assumeCross
    ? { ...given, rough_cross_width_deg: antenna.nominal_beam?.cross_width_deg ?? FALLBACK_CROSS_WIDTH_DEG }
    : given;
  const widthOf = (axis: Axis): number => 2 * sinDeg(band[`rough_${axis}_width_deg`] / 2);
  const widths = { scan: widthOf('scan') || widthOf('cross'), cross: widthOf('cross') || widthOf('scan') };
  const reaches = inputs.map(({ data }) => reachOf(antenna, band, kStr, data));
  const [scan, cross] = AXES.map((axis): Profile => {
    const form = axis === 'cross' && assumeCross ? 'gaussian' : (band[`${axis}_form`] as ProfileForm);
    return bellProfile(form, widths[axis], extent(reaches.flatMap((reach) => reach[axis])));
  });
  const law = scanned ? new LawModel(antenna, band) : undefined;
  const bySource = groupBy(inputs, (input) => input.source);
  const sources = [...bySource.keys()].sort();
  const levels = sources.map((source) =>
    Math.log(median((bySource.get(source) ?? []).map((input) => input.peakExcess))),
  );
  const shared = Float64Array.of(
    0,
    ...(law?.termsOf(kStr) ?? []),
    ...scan.coefficients,
    ...cross.coefficients,
    ...levels,
    ...new Float64Array(2 * levels.length),
  );
  const scanAt = 1 + (law ? LAW_TERMS : 0);
  const crossAt = scanAt + scan.coefficients.length;
  const layout = {
    law: 1,
    scan: scanAt,
    cross: crossAt,
    sources: crossAt + cross.coefficients.length,
    stretches: shared.length - 2 * levels.length,
    crossShifts: shared.length - levels.length,
    size: shared.length,
  };

  const gaussian = scan.form !== 'spline' && cross.form !== 'spline';
  const blurs = new Map<number, Record<Axis, Blur>>();
  const passes = inputs.map(({ data, source, sourceSizeDeg, peakExcess }): PassModel => {
    const middle = beamAxis(antenna, band, kStr, median(data.channels.map((channel) => channel.frequencyMhz)));
    const size = sinDeg(sourceSizeDeg) * middle.scale;
    const blur = blurs.get(size) ?? {
      scan: blurOf(scan, size * Math.sqrt(1 - middle.along ** 2), widths.scan),
      cross: blurOf(cross, size, widths.cross),
    };
    blurs.set(size, blur);
    const own = new Float64Array(OWN.gains + data.channels.length).fill(1, OWN.gains);
    own[OWN.amplitude] = Math.log(peakExcess) - levels[sources.indexOf(source)];
    const floor = peakExcess * (gaussian ? GAUSSIAN_MISFIT : scanned ? 0 : offCentreMisfit(band, widths, data));
    return {
      data,
      sketch: sketchOf(data),
      source,
      sourceIndex: sources.indexOf(source),
      blur,
      own,
      noise: initialNoise(data, floor, gaussian),
      adrift: false,
    };
  });
  // Across a pointed antenna's drifts, nothing but their heights tells the shape, so the heights must be comparable.
  const tied = !scanned && scan.form !== 'unmeasured' && cross.form !== 'unmeasured';
  const amplitudeSigma = tied ? amplitudeScatter : FREE_AMPLITUDE_SIGMA;
  return {
    antenna,
    band,
    law,
    bells: { scan, cross },
    widths,
    layout,
    shared,
    passes,
    sourceSizes: sources.map((source) => sinDeg(bySource.get(source)?.[0].sourceSizeDeg ?? 0)),
    turnIsFree: false,
    sourcesMayDiffer: false,
    shiftSigma: 0,
    amplitudeSigma,
  };
}
