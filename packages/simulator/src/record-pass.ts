import {
  type Columns,
  constantLabel,
  RAD_PER_DEG,
  type SAMPLES,
  sourceFluxJy,
  sourceSizeDeg,
  takeRows,
} from '@driftbeam/core';
import {
  addInterference,
  background,
  breakChannels,
  gain,
  recordedRows,
  scintillation,
  streamOf,
} from './disturbances';
import type { Pass, Simulation } from './simulation';

const SIGMAS_PER_WIDTH = Math.sqrt(8 * Math.LN2);
const BRIGHT_SOURCES = ['cyg-a', 'cas-a'];
const BRIGHT_EXCESS = 4;

export type Samples = Columns<typeof SAMPLES>;

/** The source's power at each sample, undisturbed but for its shift. */
function sourcePower({ beam, settings }: Simulation, pass: Pass): Float64Array {
  const { path, frequencies_mhz: channels, transit_unix_s: transitUnixS } = pass;
  const responses = beam.responses(
    channels,
    (sourceSizeDeg(path.source, transitUnixS) * RAD_PER_DEG) / SIGMAS_PER_WIDTH,
  );
  const excess = settings.source_excess ?? (BRIGHT_SOURCES.includes(pass.source) ? BRIGHT_EXCESS : 1);
  const fluxesJy = channels.map((frequencyMhz) => sourceFluxJy(path.source, frequencyMhz, transitUnixS));
  const peaks = fluxesJy.map((fluxJy) => excess * (fluxJy / fluxesJy[channels.length >> 1] || 1));
  const [x, y, z] = beam.axes(pass);
  const [crossShift, scanShift] = [pass.shiftDeg.cross * RAD_PER_DEG, pass.shiftDeg.scan * RAD_PER_DEG];
  const power = new Float64Array(pass.samples);
  for (let row = 0; row < power.length; row++) {
    const local = path.at(pass.start_unix_s + row * pass.interval_s);
    const along = (axis: typeof x): number => local[0] * axis[0] + local[1] * axis[1] + local[2] * axis[2];
    if (local[2] <= 0 || along(z) <= 0) continue;
    const [crossSine, scanSine, channel] = [along(x), -along(y), row % channels.length];
    power[row] =
      peaks[channel] *
      responses[channel](
        crossSine + crossShift * Math.sqrt(1 - crossSine ** 2),
        pass.feed * (scanSine + scanShift * Math.sqrt(1 - scanSine ** 2)),
      );
  }
  return power;
}

/** The samples of one pass. They depend on no other pass. */
export function recordPass(simulation: Simulation, pass: Pass): Samples {
  const { settings } = simulation;
  const { samples, pointing, frequencies_mhz: channels } = pass;
  const [flicker, sky, receiver] = [scintillation, background, gain].map((factor) => factor(settings, pass));
  const noise = streamOf(settings, pass, 'noise');
  const power = sourcePower(simulation, pass).map(
    (source, row) => receiver(row) * (sky(row) + source * flicker(row)) * (1 + settings.noise * noise.normal()),
  );
  addInterference(power, settings, pass);
  breakChannels(power, settings, pass);
  const all = {
    recording: constantLabel(pass.file, samples),
    time_unix_s: power.map((_, row) => pass.start_unix_s + row * pass.interval_s + pass.clockErrorS),
    frequency_mhz: power.map((_, row) => channels[row % channels.length]),
    power,
    flag: new Uint8Array(samples),
    feed: new Int8Array(samples).fill(pass.feed),
    pointing_azimuth_deg: pointing && new Float64Array(samples).fill(pointing.azimuth_deg),
    pointing_elevation_deg: pointing && new Float64Array(samples).fill(pointing.elevation_deg),
  };
  return takeRows(all, recordedRows(settings, pass));
}
