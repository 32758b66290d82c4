// The diffuse sky through the true beam. It is summed at nodes in time and frequency, and interpolated to the samples.
import { type Axes, cosDeg, RAD_PER_DEG, SkyPath, type Vector3 } from '@driftbeam/core';
import { cubic } from '../aperture/curve';
import { axesThrough } from '../mount';
import type { Readings } from '../readings';
import type { Pass, Simulation } from '../simulation';
import type { TrueBeam } from '../true-beam';
import { type BeamCells, beamCells } from './beam-cells';
import { COSMIC_K, dot } from './emission';
import type { TrueSky } from './true-sky';

const { abs, ceil, exp, floor, log, max, min, sqrt } = Math;

/** What a sidelobe sees below the horizon; a working value. */
const GROUND_K = 280;
/** (1 Jy) (c / 1 MHz)² / 2k: a source's temperature is this times its flux, over the solid angle and the frequency squared. */
const KELVIN_SR_MHZ2_PER_JY = (1e-26 * 299.792458 ** 2) / (2 * 1.380649e-23);
/** The sky, or a retuned beam, moves by at most a width over this from one node to the next. */
const NODES_PER_WIDTH = 3;
/** Nor does the sky turn by more than 2° in that time. */
const LONGEST_STEP_S = 480;
/** Frequencies within this ratio share one look at the sky, and are scaled from it by the index that each beam sees. */
const NEIGHBOUR_RATIO = 1.03;

export interface SeenSky {
  /** At each sample. */
  skyK: Float64Array;
  /** Of a point source at the peak, on each channel. */
  kelvinPerJy: number[];
}

/** The J2000 axes as local vectors at each time. Refraction, a minute of arc on a sky of half a degree, is left out. */
function starFrame({ observatory }: Simulation): (timeUnixS: number) => Axes {
  const paths = [0, 90].map(
    (ra_deg) => new SkyPath({ name: 'axis', ra_deg, dec_deg: 0 }, { ...observatory, refractivity: 0 }),
  );
  return (timeUnixS) => {
    const [a, b] = paths.map((path) => path.at(timeUnixS));
    return [a, b, [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]];
  };
}

/** The time in which the source, and the sky around it, moves from one node to the next where it is fastest. */
function nodeStepS(pass: Pass, [x, y]: Axes, { widths }: BeamCells): number {
  const widthsPerS = [0, 0.5, 1].map((part) => {
    const timeUnixS = pass.start_unix_s + part * pass.duration_s;
    const [before, after] = [timeUnixS, timeUnixS + 1].map((at) => [
      dot(pass.path.at(at), x),
      dot(pass.path.at(at), y),
    ]);
    return max(abs(after[0] - before[0]) / widths.cross, abs(after[1] - before[1]) / widths.scan);
  });
  return max(min(1 / (NODES_PER_WIDTH * max(...widthsPerS)), LONGEST_STEP_S), pass.interval_s);
}

/** Cubic, at a place counted in nodes, which has a node to spare on either side. */
function between(node: (i: number) => number, place: number): number {
  const i = floor(place);
  return cubic(node(i - 1), node(i), node(i + 1), node(i + 2), place - i);
}

interface Course {
  kelvinPerJy: number;
  skyK(timeUnixS: number): number;
}

/** What each of some neighbouring frequencies sees through the pass. */
function coursesOf(
  sky: TrueSky,
  simulation: Simulation,
  pass: Pass,
  beam: TrueBeam,
  frequenciesMhz: number[],
): Course[] {
  const cells = beamCells(beam, frequenciesMhz);
  const { crossSines, scanSines, beams } = cells;
  const middleMhz = frequenciesMhz[frequenciesMhz.length >> 1];
  const logRatio = log(middleMhz / sky.frequencyMhz);
  const [axesAt, frameAt] = [axesThrough(beam, pass), starFrame(simulation)];
  // An antenna that moves may turn or stop at any sample.
  const stepS = pass.pointings ? pass.interval_s : nodeStepS(pass, beam.axes(pass), cells);
  const firstUnixS = pass.start_unix_s - (simulation.settings.lag_s ?? 0);
  const nodesK = beams.map(() => new Float64Array(ceil(pass.duration_s / stepS) + 4));
  const [brightnessK, indexK] = [0, 1].map(() => new Float64Array(crossSines.length * scanSines.length));
  const { seen } = sky;

  function lookAround(timeUnixS: number): void {
    const [axes, frame] = [axesAt(timeUnixS), frameAt(timeUnixS)];
    const [upX, upY, upZ] = axes.map((axis) => axis[2]);
    const [x, y, z] = axes.map((axis): Vector3 => [dot(axis, frame[0]), dot(axis, frame[1]), dot(axis, frame[2])]);
    const lawShift = (simulation.weather?.lawShiftDeg(timeUnixS) ?? 0) * RAD_PER_DEG * cosDeg(beam.lawDeg(middleMhz));
    for (let row = 0, cell = 0; row < scanSines.length; row++) {
      const v = -pass.feed * (scanSines[row] + lawShift);
      for (let column = 0; column < crossSines.length; column++, cell++) {
        const u = crossSines[column];
        const w = sqrt(max(1 - u * u - v * v, 0));
        if (u * upX + v * upY + w * upZ <= 0) {
          brightnessK[cell] = GROUND_K - COSMIC_K;
          indexK[cell] = 0;
          continue;
        }
        sky.look(u * x[0] + v * y[0] + w * z[0], u * x[1] + v * y[1] + w * z[1], u * x[2] + v * y[2] + w * z[2]);
        brightnessK[cell] = seen.brightnessK * exp(seen.index * logRatio);
        indexK[cell] = seen.index * brightnessK[cell];
      }
    }
  }

  for (let node = 0; node < nodesK[0].length; node++) {
    lookAround(firstUnixS + (node - 1) * stepS);
    beams.forEach(({ first, weights }, i) => {
      let sumK = 0;
      let indexSumK = 0;
      for (let cell = 0; cell < weights.length; cell++) {
        sumK += weights[cell] * brightnessK[first + cell];
        indexSumK += weights[cell] * indexK[first + cell];
      }
      nodesK[i][node] = COSMIC_K + sumK * (frequenciesMhz[i] / middleMhz) ** (indexSumK / sumK);
    });
  }
  return beams.map(({ solidAngleSr }, i) => ({
    kelvinPerJy: KELVIN_SR_MHZ2_PER_JY / (solidAngleSr * frequenciesMhz[i] ** 2),
    skyK: (timeUnixS) => between((node) => nodesK[i][node], 1 + (timeUnixS - firstUnixS) / stepS),
  }));
}

function neighbourhoods(frequenciesMhz: number[]): number[][] {
  const groups: number[][] = [];
  for (const frequencyMhz of [...new Set(frequenciesMhz)].sort((a, b) => a - b)) {
    const last = groups.at(-1);
    if (last && frequencyMhz < NEIGHBOUR_RATIO * last[0]) last.push(frequencyMhz);
    else groups.push([frequencyMhz]);
  }
  return groups;
}

/** A frequency at which the law gives no beam sees only the ground. */
const NO_BEAM: Course = { kelvinPerJy: 0, skyK: () => GROUND_K };

export function seeSky(sky: TrueSky, simulation: Simulation, pass: Pass, readings: Readings, beam: TrueBeam): SeenSky {
  const { timesUnixS, channelsMhz, channel } = readings;
  function coursesAt(frequenciesMhz: number[]): Course[] {
    const groups = neighbourhoods(frequenciesMhz.filter((frequencyMhz) => !Number.isNaN(beam.lawDeg(frequencyMhz))));
    const found = new Map(
      groups.flatMap((group) => coursesOf(sky, simulation, pass, beam, group).map((course, i) => [group[i], course])),
    );
    return frequenciesMhz.map((frequencyMhz) => found.get(frequencyMhz) ?? NO_BEAM);
  }
  /** A tracking pass has thousands of frequencies, in rising order. */
  function interpolatedCourses(): Course[] {
    const [lowMhz, highMhz] = [channelsMhz[0], channelsMhz[channelsMhz.length - 1]];
    const sweptDeg = abs(beam.lawDeg(highMhz) - beam.lawDeg(lowMhz));
    const steps = ceil((NODES_PER_WIDTH * sweptDeg) / beam.figures.scan_width_deg);
    if (!(steps > 0 && steps < channelsMhz.length)) return coursesAt(channelsMhz);
    const stepMhz = (highMhz - lowMhz) / steps;
    const nodes = coursesAt(Array.from({ length: steps + 4 }, (_, i) => lowMhz + (i - 1) * stepMhz));
    return channelsMhz.map((frequencyMhz) => {
      const place = 1 + (frequencyMhz - lowMhz) / stepMhz;
      return {
        kelvinPerJy: between((i) => nodes[i].kelvinPerJy, place),
        skyK: (timeUnixS) => between((i) => nodes[i].skyK(timeUnixS), place),
      };
    });
  }
  const courses = readings.tuningMhz ? interpolatedCourses() : coursesAt(channelsMhz);
  return {
    skyK: timesUnixS.map((timeUnixS, row) => courses[channel[row]].skyK(timeUnixS)),
    kelvinPerJy: courses.map(({ kelvinPerJy }) => kelvinPerJy),
  };
}
