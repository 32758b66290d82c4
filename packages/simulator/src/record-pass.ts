import { constantLabel, RAD_PER_DEG, sourceFluxJy, sourceSizeDeg } from '@driftbeam/core';
import {
  addInterference,
  background,
  breakChannels,
  gain,
  ownPurpose,
  recordedRows,
  scintillation,
  streamOf,
} from './disturbances';
import { ionosphereOf } from './ionosphere';
import { axesThrough, isRecording, loggedPointing } from './mount';
import { SWITCHED_OFFSET } from './options';
import { type Readings, readingsOf } from './readings';
import type { Samples, Transit } from './samples';
import type { Pass, Simulation } from './simulation';
import { seeSky } from './sky/see-sky';
import { discRadiiRad } from './sun-disc';
import type { Receiver, TrueBeam } from './true-beam';
import { truePath } from './true-positions';

const SIGMAS_PER_WIDTH = Math.sqrt(8 * Math.LN2);
const BRIGHT_SOURCES = ['cyg-a', 'cas-a'];
const BRIGHT_EXCESS = 4;

/** The beam's response to the source at each sample: 1 for a point at the peak. */
function sourceResponse(simulation: Simulation, pass: Pass, readings: Readings, beam: TrueBeam): Float64Array {
  const { timesUnixS, channelsMhz, channel } = readings;
  const radiiRad = discRadiiRad(simulation.settings, pass, channelsMhz);
  const responses =
    (radiiRad && beam.discResponses?.(channelsMhz, radiiRad)) ??
    beam.responses(
      channelsMhz,
      (sourceSizeDeg(pass.path.source, beam.figures.reference_frequency_mhz, pass.transit_unix_s) * RAD_PER_DEG) /
        SIGMAS_PER_WIDTH,
    );
  const axesAt = axesThrough(beam, pass);
  const [directionAt, ionosphere] = [truePath(simulation, pass), ionosphereOf(simulation.settings, pass)];
  return timesUnixS.map((timeUnixS, row) => {
    const [x, y, z] = axesAt(timeUnixS);
    const local = directionAt(timeUnixS);
    const along = (axis: typeof x): number => local[0] * axis[0] + local[1] * axis[1] + local[2] * axis[2];
    if (local[2] <= 0 || along(z) <= 0) return 0;
    const [crossSine, scanSine] = [along(x), -along(y)];
    const { cross, scan } = ionosphere.shiftDeg(channelsMhz[channel[row]], timeUnixS);
    return responses[channel[row]](
      crossSine + cross * RAD_PER_DEG * Math.sqrt(1 - crossSine ** 2),
      pass.feed * (scanSine + scan * RAD_PER_DEG * Math.sqrt(1 - scanSine ** 2)),
      simulation.weather?.lawShiftDeg(timeUnixS),
    );
  });
}

interface Levels {
  /** What a point source at the peak would add, on each channel. */
  peaks: number[];
  background(row: number): number;
  /** The part of the background that the diffuse sky gives. */
  sky(row: number): number;
}

/** Under a diffuse sky they are temperatures over the sky's unit, and the smooth background is the receiver's part. */
function levelsOf(simulation: Simulation, pass: Pass, readings: Readings, receiver: Receiver): Levels {
  const { settings, sky } = simulation;
  const smooth = background(settings, pass, readings);
  const excess =
    receiver.areaShare * (settings.source_excess ?? (BRIGHT_SOURCES.includes(pass.source) ? BRIGHT_EXCESS : 1));
  const fluxesJy = readings.channelsMhz.map((frequencyMhz) =>
    sourceFluxJy(pass.path.source, frequencyMhz, pass.transit_unix_s),
  );
  const peaks = fluxesJy.map((fluxJy) => excess * (fluxJy / fluxesJy[fluxesJy.length >> 1] || 1));
  if (!sky) return { peaks, background: smooth, sky: () => 0 };
  const { skyK, kelvinPerJy } = seeSky(sky, simulation, pass, readings, receiver.beam);
  return {
    // A tracking pass's outer bins may lie just beyond the range of the source's spectrum.
    peaks: settings.source_excess ? peaks : fluxesJy.map((fluxJy, i) => (fluxJy * kelvinPerJy[i]) / sky.unitK || 0),
    background: (row) => (settings.receiver_k * smooth(row) + skyK[row]) / sky.unitK,
    sky: (row) => skyK[row] / sky.unitK,
  };
}

/** What a switched pair takes away from a sample: the second beam's sky, and all but a little of the rest. */
function switchedOut(
  simulation: Simulation,
  pass: Pass,
  readings: Readings,
  receiver: Receiver,
): ((row: number, scintillation: number) => number) | undefined {
  const beam = receiver.beam.reference;
  if (!beam) return undefined;
  const levels = levelsOf(simulation, pass, readings, { ...receiver, beam });
  const response = sourceResponse(simulation, pass, readings, beam);
  const balance = 1 - (simulation.settings.switched_offset ?? SWITCHED_OFFSET);
  return (row, factor) =>
    balance * (levels.background(row) - levels.sky(row)) +
    levels.sky(row) +
    levels.peaks[readings.channel[row]] * response[row] * factor;
}

/** Receivers share the scintillation, the interference and the faults. Each has its own gain and noise. */
function receivedPower(simulation: Simulation, pass: Pass, readings: Readings, receiver: Receiver): Float64Array {
  const { settings } = simulation;
  const levels = levelsOf(simulation, pass, readings, receiver);
  const [flicker, amplified] = [scintillation(settings, pass), gain(settings, pass, readings, receiver)];
  const noise = streamOf(settings, pass, ownPurpose('noise', receiver));
  const subtracted = switchedOut(simulation, pass, readings, receiver);
  const power = sourceResponse(simulation, pass, readings, receiver.beam).map((response, row) => {
    const [rowGain, factor] = [amplified(row), settings.no_source ? 0 : flicker(row)];
    const total =
      rowGain *
      (levels.background(row) + levels.peaks[readings.channel[row]] * response * factor) *
      (1 + settings.noise * noise.normal());
    return subtracted ? total - rowGain * subtracted(row, factor) : total;
  });
  addInterference(power, settings, pass);
  breakChannels(power, settings, pass);
  return power;
}

export function transitOf(simulation: Simulation, pass: Pass): Transit {
  const { receivers, settings } = simulation;
  const readings = readingsOf(pass, settings);
  const levels = levelsOf(simulation, pass, readings, receivers[0]);
  const response = sourceResponse(simulation, pass, readings, receivers[0].beam);
  const top = response.reduce((best, value, row) => (value > response[best] ? row : best), 0);
  const cycle = pass.frequencies_mhz.length;
  let [from, to] = [top, top + cycle];
  while (response[from - cycle] > response[top] / 2) from -= cycle;
  while (response[to] > response[top] / 2) to += cycle;
  return {
    background: levels.background(top),
    peak: levels.peaks[readings.channel[top]] * response[top],
    peakUnixS: readings.timesUnixS[top],
    widthS: ((to - from) / pass.samplesAtOnce) * pass.interval_s,
    responseAt(timeUnixS, sample) {
      const reading = Math.round((timeUnixS - pass.start_unix_s) / pass.interval_s);
      const bin = Math.floor(sample / receivers.length) % pass.samplesAtOnce;
      return response[reading * pass.samplesAtOnce + bin] / response[top] || 0;
    },
  };
}

/** The samples of one pass, with those of the receivers in turn at each reading. They depend on no other pass. */
export function recordPass(simulation: Simulation, pass: Pass): Samples {
  const { settings, receivers, weather } = simulation;
  const pointingAt = loggedPointing(pass, settings);
  const readings = readingsOf(pass, settings);
  const { timesUnixS, channelsMhz, channel, tuningMhz } = readings;
  const { lag_s: lagS } = settings;
  const seen = lagS ? { ...readings, timesUnixS: timesUnixS.map((timeUnixS) => timeUnixS - lagS) } : readings;
  const powers = receivers.map((receiver) => receivedPower(simulation, pass, seen, receiver));
  const names = receivers.flatMap(({ name }) => name ?? []);
  const rows = recordedRows(settings, pass).filter((row) => isRecording(pass, timesUnixS[row], settings));
  const count = rows.length * receivers.length;
  const column = (cell: (row: number, receiver: number) => number): Float64Array =>
    new Float64Array(count).map((_, i) => cell(rows[Math.floor(i / receivers.length)], i % receivers.length));
  return {
    recording: constantLabel(pass.file, count),
    time_unix_s: column((row) => timesUnixS[row] + pass.clockErrorS),
    frequency_mhz: column((row) => channelsMhz[channel[row]]),
    power: column((row, receiver) => powers[receiver][row]),
    flag: new Uint8Array(count),
    feed: new Int8Array(count).fill(pass.feed),
    receiver:
      names.length > 0 ? { values: names, codes: new Int32Array(column((_, receiver) => receiver)) } : undefined,
    tuning_mhz: tuningMhz && column((row) => tuningMhz[row]),
    temperature_c: weather && new Float32Array(column((row) => weather.temperatureC(timesUnixS[row]))),
    pointing_azimuth_deg: pointingAt && column((row) => pointingAt(row).azimuth_deg),
    pointing_elevation_deg: pointingAt && column((row) => pointingAt(row).elevation_deg),
  };
}
