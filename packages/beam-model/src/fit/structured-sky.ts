// Whether the sky around a source has structure, and the model that then holds it.
import { asinDeg, InputError, type SkyMap } from '@driftbeam/core';
import { extent, median, sum } from '@driftbeam/numerics';
import { SEES_GALAXY_DEG } from '../antennas/pointed';
import { dot } from '@driftbeam/solver';
import { type Observations, samplesInHalfWidth } from '../observations/observations';
import { newFloats } from '../observations/sample-columns';
import { subsampleOf } from '../observations/subsample';
import type { BeamShape } from '../shapes/beam-shape';
import { skyGridOver } from '../sky/sky-grid';
import { SkyPatch } from '../sky/sky-patch';
import { KERNEL_REACH_WIDTHS, kernelOf, skyView } from '../sky/sky-view';
import { gainWander } from '../terms/gain-wander';
import type { Pass } from '../terms/setting';
import { BandModel } from './band-model';

const { abs, max, sqrt } = Math;

/** Beyond this many widths the near sidelobes are past, and what the beam's shape leaves unfitted is small. */
const OFF_SOURCE_WIDTHS = 1.5;
/** A line's far sidelobes change by this share along the band, as its attenuation does. */
const SIDELOBE_MISFIT = 0.25;
/** A uniform disc's sidelobes peak at 0.07 / x³ of the main lobe, x widths out. A stretch is judged by its last sample. */
const DISC_SIDELOBES = 0.1;
/** Structure below this share of the peak moves a sidelobe of -13 dB by under 0.05 dB. A gain wanders by the other share. */
const HARMLESS = { peak: 5e-4, background: 2e-3 };
/** One channel cannot tell the sky from the gain, so a pointed beam is suspected only of what would move its width. */
const HARMLESS_TO_ROUND = { peak: 5e-3, background: 8e-3 };
/** So many of a source's passes are looked at. */
const MOST_PASSES = 3;

const passesOf = ({ passes }: BandModel, source: number): number[] =>
  [...passes.keys()].filter((p) => passes[p].source === source);

/** The rms of what the model leaves off the source, over stretches of one width, less what else explains. A share of the background. */
function structureIn(model: BandModel, p: number): number {
  const { data, noise, peakExcess } = model.passes[p];
  const { u, v, residual, total, signal } = model.predict(p);
  const length = 2 * samplesInHalfWidth(data);
  // A median's variance is π/2 times a mean's. Twice that keeps chance out.
  const white = (Math.PI * Math.min(noise.radiometer, data.whiteNoise) ** 2) / length;
  const stretches = data.channels.map((): number[] => []);
  let [excess, weights] = [0, 0];
  data.channel.forEach((c, i) => {
    const off = max(abs(u[i]) / model.widths.scan, abs(v[i]) / model.widths.cross) > OFF_SOURCE_WIDTHS;
    if (!off) stretches[c].length = 0;
    else if (stretches[c].push(i) === length) {
      const rows = stretches[c].splice(0);
      const [left, sidelobes] = [residual, signal].map((power) => median(rows.map((row) => power[row] / total[row])));
      const radius = Math.hypot(u[i] / model.widths.scan, v[i] / model.widths.cross);
      // With one channel, a round beam's far sidelobes can bend to any sky, so they count as far as a disc could not have them.
      const [level, allowed] = model.startingShape.centre
        ? [left + sidelobes, (DISC_SIDELOBES * peakExcess) / radius ** 3]
        : [left, SIDELOBE_MISFIT * sidelobes];
      const explained = white + allowed ** 2;
      const weight = 1 / (explained + HARMLESS.background ** 2);
      excess += weight * (level * level - explained);
      weights += weight;
    }
  });
  // A pass that never leaves the source cannot show that its sky is smooth.
  if (weights === 0) return Infinity;
  // What was fitted as a wander of the gain may as well be sky.
  const wander = model.valuesOf(gainWander, p);
  return sqrt(max(0, excess / weights) + (dot(wander, wander) / wander.length || 0));
}

export function isStructured(model: BandModel, source: number): boolean {
  // A tracking pass hardly leaves the source, and its free gain takes up much of what it does see of the sky.
  if (passesOf(model, source).some((p) => model.passes[p].data.tracking)) return true;
  const { raDeg, peakExcess } = model.sources[source];
  const isWide = model.antenna.mayBeRound && asinDeg(model.widths.cross) > SEES_GALAXY_DEG && Number.isFinite(raDeg);
  const looked = passesOf(model, source)
    .filter((p) => isWide || model.passes[p].data.staggered)
    .slice(0, MOST_PASSES);
  const harmless = isWide ? HARMLESS_TO_ROUND : HARMLESS;
  return median(looked.map((p) => structureIn(model, p))) > max(harmless.peak * peakExcess, harmless.background);
}

function placedOnSky(model: BandModel, p: number, surveys: number): Observations {
  const { data } = model.passes[p];
  const { u, v } = model.predict(p);
  const [skyU, skyV] = [newFloats(data.tau.length), newFloats(data.tau.length)];
  for (let i = 0; i < skyU.length; i++) {
    skyU[i] = (data.channels[data.channel[i]].feed * u[i]) / model.widths.scan;
    skyV[i] = v[i] / model.widths.cross;
  }
  return { ...data, skyU, skyV, surveys: surveys > 0 ? newFloats(surveys * skyU.length) : undefined };
}

/** The same fit at its start again, with the sky's terms for some sources. `start` are the passes as they were then. */
export function withSky(
  model: BandModel,
  start: readonly Pass[],
  structured: readonly boolean[],
  maps: readonly SkyMap[],
): BandModel {
  const surveysOf = (source: number): number => (Number.isNaN(model.sources[source].raDeg) ? 0 : maps.length);
  const passes = start.map((pass, p): Pass => {
    if (!structured[pass.source]) return pass;
    const data = placedOnSky(model, p, surveysOf(pass.source));
    return { ...pass, data, subsample: subsampleOf(data) };
  });
  const sources = model.sources.map((source, k) => {
    if (!structured[k]) return source;
    const own = passesOf(model, k).map((p) => passes[p].data);
    return { ...source, surveys: surveysOf(k), skyGrid: skyGridOver(own, model.widths.scan / model.widths.cross) };
  });
  return new BandModel({ ...model.setup, sources, passes }, model.terms);
}

/** Gives a function that writes each pass's `surveys`, as a beam of some shape sees them. */
export function surveyViewer(model: BandModel, maps: readonly SkyMap[]): (shape: BeamShape) => void {
  const { antenna, passes, sources, widths } = model;
  const patches = sources.map(({ raDeg, decDeg, surveys }, source) => {
    const reach = (name: 'skyU' | 'skyV', width: number): number =>
      width *
      (extent(passesOf(model, source).flatMap((p) => extent(passes[p].data[name] ?? []).map(abs)))[1] +
        KERNEL_REACH_WIDTHS.spline);
    const radiusDeg =
      surveys > 0 ? asinDeg(Math.min(1, 1.1 * max(reach('skyU', widths.scan), reach('skyV', widths.cross)))) : 0;
    return maps.slice(0, surveys).map((map) => new SkyPatch(map, raDeg, decDeg, radiusDeg));
  });
  return (shape) => {
    const kernel = kernelOf(shape, widths);
    const views = new Map<string, ReturnType<typeof skyView>>();
    const means = new Map<SkyPatch, number>();
    for (const { data, subsample, source } of passes) {
      patches[source].forEach((patch, m) => {
        const lacking = `the sky map ${maps[m].name} cannot serve ${data.name}`;
        if (!data.frame)
          throw new InputError(`${lacking}, as the pass_frames table is missing`, {
            remedy: 'Run antenna-frame again.',
          });
        const key = `${m} ${antenna.fixedFrame ? `${source} ${data.channels[0].feed}` : data.name}`;
        const view = views.get(key) ?? skyView(model, data, data.frame, patch, kernel);
        views.set(key, view);
        for (const { skyU = [], skyV = [], surveys, channel } of new Set([data, subsample])) {
          const seen = new Float64Array(skyU.length);
          for (let i = 0; i < seen.length; i++)
            seen[i] = view(skyU[i] * widths.scan * data.channels[channel[i]].feed, skyV[i] * widths.cross);
          const mean = means.get(patch) ?? sum(seen) / seen.length;
          means.set(patch, mean);
          if (!(mean > 0 && sum(seen) > 0))
            throw new InputError(`${lacking}: it has no data, or no positive brightness, along its path`, {
              remedy: 'Give a survey that covers this part of the sky.',
            });
          if (surveys) for (let i = 0; i < seen.length; i++) surveys[i * maps.length + m] = seen[i] / mean;
        }
      });
    }
  };
}
