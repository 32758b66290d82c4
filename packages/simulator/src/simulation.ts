import {
  type Antenna,
  formatUtc,
  InputError,
  loadSources,
  type ScheduledPass,
  SkyPath,
  suggest,
} from '@driftbeam/core';
import { defaultSchedule } from './default-schedule';
import { type Settings, settingsOf, type SimulationOptions } from './options';
import { pointedBeam } from './pointed-beam';
import { Random } from './random';
import { scannedBeam } from './scanned-beam';
import { type TrueBeam, trueWidths } from './true-beam';

const MOST_SAMPLES_IN_A_PASS = 5e6;

export interface Pass extends ScheduledPass {
  /** From 1, in the order of the schedule. */
  number: number;
  file: string;
  path: SkyPath;
  samples: number;
  /** How far the ionosphere moves the source. */
  shiftDeg: { cross: number; scan: number };
  clockErrorS: number;
}

/** Everything that is decided before the first sample is drawn. */
export interface Simulation {
  antenna: Antenna;
  settings: Settings;
  beam: TrueBeam;
  passes: Pass[];
}

function passOf(scheduled: ScheduledPass, number: number, paths: SkyPath[], settings: Settings): Pass {
  const path = paths.find(({ source }) => source.name === scheduled.source);
  if (!path) {
    const names = paths.map(({ source }) => source.name);
    throw new InputError(`the schedule's source "${scheduled.source}" is not among the sources`, {
      remedy: suggest(scheduled.source, names),
    });
  }
  const samples = Math.ceil(scheduled.duration_s / scheduled.interval_s);
  if (samples > MOST_SAMPLES_IN_A_PASS) {
    throw new InputError(`pass ${number} would have ${samples} samples`, {
      remedy: 'Use fewer channels or a longer interval.',
    });
  }
  const ionosphere = new Random(settings.seed, 'ionosphere', number);
  const shift = (): number => (settings.ionosphere_arcmin / 60) * ionosphere.normal();
  const name =
    scheduled.source
      .replace(/[^A-Za-z0-9]+/g, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 60) || 'source';
  return {
    ...scheduled,
    number,
    file: `${name}_${formatUtc(scheduled.transit_unix_s).slice(0, 10)}_${String(number).padStart(4, '0')}.csv`,
    path,
    samples,
    shiftDeg: { cross: shift(), scan: shift() },
    clockErrorS: settings.clock_error?.pass === number ? settings.clock_error.seconds : 0,
  };
}

/** An option that could have no effect would leave the user believing that it had one. */
function refuseIdleOptions(antenna: Antenna, settings: Settings): void {
  const otherKind =
    antenna.kind === 'pointed'
      ? (['line_decay_np', 'law_shift_deg', 'turn_error_deg'] as const)
      : (['frequencies_mhz', 'scan_offset_deg'] as const);
  const idle = otherKind.find((name) => settings[name]);
  if (idle) throw new InputError(`${idle} does not apply to a ${antenna.kind} antenna`, { remedy: 'Remove it.' });
  if (settings.reverse_passes.length === 0) return;
  if (antenna.kind === 'pointed' || !antenna.reversible || settings.schedule) {
    throw new InputError('reverse_passes needs a reversible antenna and no explicit schedule', {
      remedy: 'Remove it.',
    });
  }
}

export function prepareSimulation(antenna: Antenna, options: SimulationOptions): Simulation {
  const settings = settingsOf(options);
  refuseIdleOptions(antenna, settings);
  const widths = trueWidths(antenna, settings);
  const beam =
    antenna.kind === 'pointed' ? pointedBeam(antenna, widths, settings) : scannedBeam(antenna, widths, settings);
  const observatory = { site: antenna.site, refractivity: antenna.refractivity, ut1MinusUtcS: 0 };
  const paths = loadSources(settings.sources, '.')
    .filter((source) => settings.sources ?? settings.schedule ?? !source.body)
    .map((source) => new SkyPath(source, observatory));
  const schedule = settings.schedule ?? defaultSchedule(antenna, beam, paths, settings);
  const chosen = Math.max(settings.clock_error?.pass ?? 0, ...settings.reverse_passes);
  if (chosen > schedule.length) {
    throw new InputError(`there is no pass ${chosen}`, { remedy: `Choose a pass from 1 to ${schedule.length}.` });
  }
  return { antenna, settings, beam, passes: schedule.map((pass, i) => passOf(pass, i + 1, paths, settings)) };
}
