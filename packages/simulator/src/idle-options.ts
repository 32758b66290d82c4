import { type Antenna, InputError } from '@driftbeam/core';
import { type SimulationOptions, SKY_OPTIONS } from './options';

const NOT_FOR_POINTED = [
  'line_decay_np',
  'law_shift_deg',
  'turn_error_deg',
  'law_deg_per_kelvin',
  'half_horns',
  'tracking',
] as const;
const NOT_FOR_SCANNED = ['frequencies_mhz', 'scan_offset_deg'] as const;

function refuse(cause: string, remedy = 'Remove it.'): never {
  throw new InputError(cause, { remedy });
}

/** An option that could have no effect would leave the user believing that it had one. */
export function refuseIdleOptions(antenna: Antenna, options: SimulationOptions, hasMap: boolean): void {
  const idle = (antenna.kind === 'pointed' ? NOT_FOR_POINTED : NOT_FOR_SCANNED).find((name) => options[name]);
  if (idle) refuse(`${idle} does not apply to a ${antenna.kind} antenna`);
  if (options.reverse_passes.length > 0 && (antenna.kind === 'pointed' || !antenna.reversible || options.schedule))
    refuse('reverse_passes needs a reversible antenna and no explicit schedule');
  if (options.days_between > 1 && options.schedule) refuse('days_between does not apply to an explicit schedule');
  if (hasMap && options.made_up_sky) refuse('made_up_sky stands in place of a sky map', 'Give one of them.');
  const ofSky = SKY_OPTIONS.find((name) => options[name] !== undefined);
  if (ofSky && !hasMap && !options.made_up_sky)
    refuse(`${ofSky} needs a diffuse sky`, 'Give a sky map, or add --set simulate.made_up_sky=true.');
}
