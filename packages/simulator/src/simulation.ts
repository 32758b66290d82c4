import {
  type Antenna,
  formatUtc,
  InputError,
  loadSources,
  type Observatory,
  type ScheduledPass,
  type SkyMap,
  SkyPath,
  sourceFluxJy,
  suggest,
} from '@driftbeam/core';
import { defaultSchedule } from './default-schedule';
import { refuseImpossibleFaults } from './faults/impossible';
import { refuseIdleOptions } from './idle-options';
import { passiveFileName, scanTuner } from './irkutsk/passive-pass';
import { centreOf, withParking } from './mount';
import { type Settings, settingsOf, type SimulationOptions } from './options';
import { pointedBeam } from './pointed-beam';
import { Random } from './random';
import { scannedReceivers } from './scanned-beam';
import { type TrueSky, trueSky } from './sky/true-sky';
import { checkSunDisc } from './sun-disc';
import { binsAbout, tuner } from './tracking';
import { type Receiver, type TrueBeam, trueWidths } from './true-beam';
import { trueObservatory } from './true-observatory';
import { type Weather, weatherOf } from './weather';

const MOST_SAMPLES_IN_A_PASS = 5e6;

export interface Pass extends ScheduledPass {
  /** From 1, in the order of the schedule. */
  number: number;
  file: string;
  /** The source as the antenna's description and the catalogue place it. */
  path: SkyPath;
  samples: number;
  /** 1, or the bins of a spectrum. In a tracking pass `frequencies_mhz` are those bins at the transit. */
  samplesAtOnce: number;
  /** Frequencies that span those on which the source is recorded. */
  coveredMhz: number[];
  /** The tuning at each time, in a pass of spectra. */
  tuningMhz?: (timeUnixS: number) => number;
  /** How far `ionosphere_arcmin` moves the source. */
  shiftDeg: { cross: number; scan: number };
  clockErrorS: number;
}

/** Everything that is decided before the first sample is drawn. */
export interface Simulation {
  antenna: Antenna;
  settings: Settings;
  /** That of the first receiver. All share its law and its axes. */
  beam: TrueBeam;
  receivers: Receiver[];
  /** With the true refractivity and UT1. */
  observatory: Observatory;
  weather?: Weather;
  sky?: TrueSky;
  passes: Pass[];
}

function csvName({ source, transit_unix_s }: ScheduledPass, number: number): string {
  const name =
    source
      .replace(/[^A-Za-z0-9]+/g, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 60) || 'source';
  return `${name}_${formatUtc(transit_unix_s).slice(0, 10)}_${String(number).padStart(4, '0')}.csv`;
}

function passOf(
  scheduled: ScheduledPass,
  number: number,
  paths: SkyPath[],
  { antenna, beam, settings }: Pick<Simulation, 'antenna' | 'beam' | 'settings'>,
): Pass {
  const path = paths.find(({ source }) => source.name === scheduled.source);
  if (!path) {
    const names = paths.map(({ source }) => source.name);
    throw new InputError(`the schedule's source "${scheduled.source}" is not among the sources`, {
      remedy: suggest(scheduled.source, names),
    });
  }
  const { format = 'csv' } = settings;
  let tuningMhz: Pass['tuningMhz'];
  if (antenna.kind !== 'pointed' && settings.tracking) tuningMhz = tuner(antenna.band, beam, scheduled, path, settings);
  else if (antenna.kind !== 'pointed' && format === 'ise') tuningMhz = scanTuner(antenna.band, scheduled, settings);
  const inWholeKhz = (mhz: number): number => (format === 'irkutsk-text' ? Math.round(1000 * mhz) / 1000 : mhz);
  const recorded = tuningMhz
    ? {
        ...scheduled,
        interval_s: settings.tracking_interval_s,
        frequencies_mhz: binsAbout(tuningMhz(scheduled.transit_unix_s), settings),
      }
    : { ...scheduled, frequencies_mhz: scheduled.frequencies_mhz.map(inWholeKhz) };
  const samplesAtOnce = tuningMhz ? settings.tracking_bins : 1;
  const samples = Math.ceil(recorded.duration_s / recorded.interval_s) * samplesAtOnce;
  if (samples > MOST_SAMPLES_IN_A_PASS) {
    throw new InputError(`pass ${number} would have ${samples} samples`, {
      remedy: 'Use fewer channels or a longer interval.',
    });
  }
  const ionosphere = new Random(settings.seed, 'ionosphere', number);
  const shift = (): number => (settings.ionosphere_arcmin / 60) * ionosphere.normal();
  return {
    ...recorded,
    pointing: centreOf(recorded, number, settings),
    number,
    file: format === 'csv' ? csvName(scheduled, number) : passiveFileName(scheduled, number, settings),
    path,
    samples,
    samplesAtOnce,
    coveredMhz: scheduled.frequencies_mhz,
    tuningMhz,
    shiftDeg: { cross: shift(), scan: shift() },
    clockErrorS: settings.clock_error?.pass === number ? settings.clock_error.seconds : 0,
  };
}

function refuseUnknownFluxes(passes: Pass[]): void {
  for (const { path, coveredMhz, transit_unix_s } of passes) {
    const unknownMhz = coveredMhz.find((f) => Number.isNaN(sourceFluxJy(path.source, f, transit_unix_s)));
    if (unknownMhz === undefined) continue;
    throw new InputError(`${path.source.name} has no flux at ${unknownMhz} MHz to set against the diffuse sky`, {
      remedy: 'Give the source a flux_jy, or add --set simulate.source_excess=VALUE.',
    });
  }
}

export function prepareSimulation(antenna: Antenna, options: SimulationOptions, maps: SkyMap[] = []): Simulation {
  const settings = settingsOf(options);
  refuseIdleOptions(antenna, options, maps.length > 0);
  refuseImpossibleFaults(antenna, options);
  const widths = trueWidths(antenna, settings);
  const receivers =
    antenna.kind === 'pointed'
      ? [{ beam: pointedBeam(antenna, widths, settings), areaShare: 1 }]
      : scannedReceivers(antenna, widths, settings);
  const [{ beam }] = receivers;
  const described = { site: antenna.site, refractivity: antenna.refractivity, ut1MinusUtcS: 0 };
  const paths = loadSources(settings.sources, '.')
    .filter((source) => settings.sources ?? settings.schedule ?? !source.body)
    .map((source) => new SkyPath(source, described));
  const planned = settings.schedule ?? defaultSchedule(antenna, beam, paths, settings);
  const schedule = settings.parked_s ? withParking(planned, settings.parked_s) : planned;
  const faulty = (settings.faults ?? []).map(({ pass }) => pass ?? 0);
  const chosen = Math.max(settings.clock_error?.pass ?? 0, ...settings.reverse_passes, ...faulty);
  if (chosen > schedule.length) {
    throw new InputError(`there is no pass ${chosen}`, { remedy: `Choose a pass from 1 to ${schedule.length}.` });
  }
  const passes = schedule.map((pass, i) => passOf(pass, i + 1, paths, { antenna, beam, settings }));
  checkSunDisc(settings, beam, passes);
  const sky = trueSky(maps, [...new Set(passes.map(({ path }) => path.source))], beam.figures, settings);
  if (sky && !settings.source_excess) refuseUnknownFluxes(passes);
  const [observatory, weather] = [trueObservatory(described, settings), weatherOf(antenna.site, settings)];
  return { antenna, settings, beam, receivers, observatory, weather, sky, passes };
}
