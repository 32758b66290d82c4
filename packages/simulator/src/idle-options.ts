import { type Antenna, InputError, type Pattern, requireSteerable } from '@driftbeam/core';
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

type Name = keyof SimulationOptions;

const OF_A_DISH: Name[] = [
  'coma_angle_deg',
  'blockage',
  'major_width_deg',
  'minor_width_deg',
  'position_angle_deg',
  'throw_deg',
  'sun_disc',
  'lag_s',
  'samples_per_width',
];
const OF_A_MOUNT: Name[] = ['hour_angles_h', 'pointing_every_rows', 'encoder_step_deg', 'parked_s', 'slewing_rows'];
const PATTERNS_OF: [Name, Pattern[]][] = [
  ['samples_per_width', ['drifts', 'cross', 'raster']],
  ['reach_widths', ['cross', 'raster', 'grid']],
  ['spacing_widths', ['raster', 'grid']],
  ['one_way', ['raster', 'grid']],
  ['grid_readings', ['grid']],
];
const COMPANIONS: [Name, Name][] = [
  ['major_width_deg', 'minor_width_deg'],
  ['minor_width_deg', 'major_width_deg'],
  ['position_angle_deg', 'major_width_deg'],
  ['throw_angle_deg', 'throw_deg'],
  ['switched_offset', 'throw_deg'],
];
/** A pattern is tabulated out to 12 units, which along the major axis is then still 3 widths. */
const MOST_OVALITY = 3;

function refuse(cause: string, remedy = 'Remove it.'): never {
  throw new InputError(cause, { remedy });
}

function refuseIdleDishOptions(antenna: Antenna, options: SimulationOptions): void {
  const isGiven = (name: Name): boolean => options[name] !== undefined && options[name] !== false;
  const { pattern = 'drifts', schedule, major_width_deg: majorDeg, minor_width_deg: minorDeg } = options;
  const ofDish = OF_A_DISH.find(isGiven);
  if (ofDish && antenna.kind !== 'pointed') refuse(`${ofDish} does not apply to a ${antenna.kind} antenna`);
  if (pattern !== 'drifts') requireSteerable(antenna, `a ${pattern}`);
  if (schedule?.some(({ pointings }) => pointings)) requireSteerable(antenna, 'a schedule with pointings');
  for (const name of OF_A_MOUNT.filter(isGiven)) requireSteerable(antenna, name);

  const scheduling = (['pattern', 'hour_angles_h', ...PATTERNS_OF.map(([name]) => name)] as Name[]).find(isGiven);
  if (schedule && scheduling) refuse(`${scheduling} does not apply to an explicit schedule`);
  for (const [name, patterns] of PATTERNS_OF) {
    if (isGiven(name) && !patterns.includes(pattern))
      refuse(`${name} does not apply to the pattern "${pattern}"`, `Choose one of: ${patterns.join(', ')}.`);
  }
  const moves = pattern !== 'drifts' || isGiven('parked_s') || schedule?.some(({ pointings }) => pointings);
  const ofMoving = (['slewing_rows', 'pointing_every_rows'] as const).find(isGiven);
  if (ofMoving && !moves)
    refuse(
      `${ofMoving} needs an antenna that moves while it records`,
      'Choose a cross, raster or grid, or set parked_s.',
    );

  for (const [name, other] of COMPANIONS) {
    if (isGiven(name) && !isGiven(other)) refuse(`${name} needs ${other}`, 'Give both.');
  }
  if (!majorDeg || !minorDeg) return;
  if (options.scan_width_deg ?? options.cross_width_deg)
    refuse('major_width_deg and minor_width_deg stand in place of the scan and cross widths', 'Give one pair.');
  if (majorDeg < minorDeg || majorDeg > MOST_OVALITY * minorDeg)
    refuse(`major_width_deg must be 1 to ${MOST_OVALITY} times minor_width_deg`, 'Change one of them.');
}

function refuseIdleFileOptions(antenna: Antenna, options: SimulationOptions): void {
  const { format = 'csv', tracking, faults = [] } = options;
  const ofRaw = (['ise_record_interval_s', 'ise_step_khz'] as const).find((name) => options[name]);
  if (ofRaw && format !== 'ise') refuse(`${ofRaw} does not apply to the format ${format}`);
  if (options.ise_step_khz && tracking) refuse('ise_step_khz does not apply to tracking');
  if (format === 'csv') return;
  if (antenna.kind === 'pointed') refuse(`the format ${format} does not apply to a pointed antenna`);
  if (faults.length > 0) refuse(`faults do not apply to the format ${format}`);
  if (format === 'irkutsk-text' && tracking) refuse(`tracking does not apply to the format ${format}`);
}

/** An option that could have no effect would leave the user believing that it had one. */
export function refuseIdleOptions(antenna: Antenna, options: SimulationOptions, hasMap: boolean): void {
  const idle = (antenna.kind === 'pointed' ? NOT_FOR_POINTED : NOT_FOR_SCANNED).find((name) => options[name]);
  if (idle) refuse(`${idle} does not apply to a ${antenna.kind} antenna`);
  refuseIdleDishOptions(antenna, options);
  refuseIdleFileOptions(antenna, options);
  if (options.reverse_passes.length > 0 && (antenna.kind === 'pointed' || !antenna.reversible || options.schedule))
    refuse('reverse_passes needs a reversible antenna and no explicit schedule');
  if (options.days_between > 1 && options.schedule) refuse('days_between does not apply to an explicit schedule');
  if (hasMap && options.made_up_sky) refuse('made_up_sky stands in place of a sky map', 'Give one of them.');
  const ofSky = SKY_OPTIONS.find((name) => options[name] !== undefined);
  if (ofSky && !hasMap && !options.made_up_sky)
    refuse(`${ofSky} needs a diffuse sky`, 'Give a sky map, or add --set simulate.made_up_sky=true.');
}
