// A plan as a table for the terminal, and as CSV.
import { column, csvLines, defineTable, tableOfRows } from '@driftbeam/core';
import type { Plan, PlannedPass, PlannedPointing } from '@driftbeam/planner';

const PLAN = defineTable({
  name: 'plan',
  description: 'One row for each recording to make',
  columns: {
    source: column('text', 'Name of the source'),
    transit_utc: column('text', 'When the source is at cross = 0'),
    transit_local: column('text', 'The same in the time zone of the plan'),
    start_utc: column('text', 'When to start recording'),
    stop_utc: column('text', 'When to stop'),
    scan_deg: column('f64', 'Scan angle of the source at transit'),
    frequency_mhz: column('f64', 'The frequency that puts the beam there'),
    elevation_deg: column('f64', 'Of the source at transit'),
    sun_distance_deg: column('f64', 'From the source to the Sun'),
    pointing_azimuth_deg: column('f64', 'Where a pointed antenna is parked'),
    pointing_elevation_deg: column('f64', 'Likewise'),
    law: column('text', 'nominal or measured'),
    margin_deg: column('f64', 'How far the law may be off'),
    feed: column('i8', '1 forward, -1 reverse'),
    interval_s: column('f64', 'From one sample to the next'),
    frequencies_mhz: column('text', 'The channels, with spaces between them'),
  },
});

export function planCsv({ passes }: Plan): Iterable<string> {
  const rows = passes.map((pass) => ({
    ...pass,
    frequency_mhz: pass.frequency_mhz ?? NaN,
    sun_distance_deg: pass.sun_distance_deg ?? NaN,
    pointing_azimuth_deg: pass.pointing?.azimuth_deg ?? NaN,
    pointing_elevation_deg: pass.pointing?.elevation_deg ?? NaN,
    law: pass.law ?? '',
    margin_deg: pass.margin_deg ?? NaN,
    frequencies_mhz: pass.frequencies_mhz.join(' '),
  }));
  return csvLines(PLAN, tableOfRows(PLAN, rows));
}

const POINTINGS = defineTable({
  name: 'pointings',
  description: 'One row for each pointing to command',
  columns: {
    source: column('text', 'Name of the source'),
    pattern: column('text', 'cross, raster or grid'),
    start_utc: column('text', 'When the recording that it belongs to starts'),
    time_utc: column('text', 'When to be there'),
    azimuth_deg: column('f64', 'Of the boresight'),
    elevation_deg: column('f64', 'Likewise, with refraction'),
    cross_deg: column('f64', "The source's angle from the boresight"),
    scan_deg: column('f64', 'Likewise'),
    action: column('text', 'Until the next pointing: scan, hold, slew or stop'),
    interval_s: column('f64', 'From one sample to the next'),
    frequencies_mhz: column('text', 'The channels, with spaces between them'),
  },
});

export function pointingsCsv({ passes }: Plan): Iterable<string> {
  const rows = passes.flatMap(({ source, pattern = '', start_utc, interval_s, frequencies_mhz, pointings = [] }) => {
    const common = { source, pattern, start_utc, interval_s, frequencies_mhz: frequencies_mhz.join(' ') };
    return pointings.map((pointing) => ({ ...common, ...pointing }));
  });
  return csvLines(POINTINGS, tableOfRows(POINTINGS, rows));
}

type Column<Row = PlannedPass> = [heading: string, cell: (row: Row) => string, align?: 'right'];

const oneLine = (text: string): string => text.replace(/[\s\p{Bidi_Control}]/gu, ' ');

/** The time of day, marked if it falls on another date than the transit does in UTC. */
function clock(stamp: string, { transit_utc }: PlannedPass): string {
  const [date, transitDate] = [stamp.slice(0, 10), transit_utc.slice(0, 10)];
  return stamp.slice(11, 19) + (date === transitDate ? '' : date > transitDate ? '+1d' : '-1d');
}

function channelRange({ frequencies_mhz: all }: PlannedPass): string {
  return `${all.length} from ${all[0]} by ${Number((all[1] - all[0]).toPrecision(9))}`;
}

const TIMES: Column[] = [
  ['source', (pass) => oneLine(pass.source)],
  ['date', (pass) => pass.transit_utc.slice(0, 10)],
  ['transit', (pass) => clock(pass.transit_utc, pass)],
  ['local', (pass) => clock(pass.transit_local, pass)],
  ['start', (pass) => clock(pass.start_utc, pass)],
  ['stop', (pass) => clock(pass.stop_utc, pass)],
];
const FAN: Column[] = [
  ['scan°', (pass) => pass.scan_deg.toFixed(3), 'right'],
  ['MHz', (pass) => pass.frequency_mhz?.toFixed(3) ?? '', 'right'],
  ['channels, MHz', channelRange],
];
const POINTED: Column[] = [
  ['azimuth°', (pass) => pass.pointing?.azimuth_deg.toFixed(4) ?? '', 'right'],
  ['elevation°', (pass) => pass.pointing?.elevation_deg.toFixed(4) ?? '', 'right'],
];
const MISS: Column = ['miss°', (pass) => pass.scan_deg.toFixed(3), 'right'];

const COMMANDS: Column<PlannedPointing>[] = [
  ['time', ({ time_utc }) => time_utc.slice(11, 23)],
  ['azimuth°', ({ azimuth_deg }) => azimuth_deg.toFixed(4), 'right'],
  ['elevation°', ({ elevation_deg }) => elevation_deg.toFixed(4), 'right'],
  ['cross°', ({ cross_deg }) => cross_deg.toFixed(4), 'right'],
  ['scan°', ({ scan_deg }) => scan_deg.toFixed(4), 'right'],
  ['then', ({ action }) => action],
];

function aligned<Row>(columns: Column<Row>[], rows: Row[]): string[] {
  const padded = columns.map(([heading, cell, align]) => {
    const cells = [heading, ...rows.map(cell)];
    const width = cells.reduce((most, { length }) => Math.max(most, length), 0);
    return cells.map((text) => (align ? text.padStart(width) : text.padEnd(width)));
  });
  return padded[0].map((_, row) =>
    padded
      .map((cells) => cells[row])
      .join('  ')
      .trimEnd(),
  );
}

function fanNotes(passes: PlannedPass[]): string[] {
  const covered = new Map<string, Set<string>>();
  for (const { law, margin_deg = 0, source } of passes) {
    const note = `Channels cover the half-power beam if the ${law} law is off by up to ${Math.floor(10 * margin_deg) / 10}°`;
    covered.set(note, (covered.get(note) ?? new Set<string>()).add(oneLine(source)));
  }
  return [
    ...[...covered].map(([note, sources]) => `${note}: ${[...sources].join(', ')}.`),
    `Use the ${passes[0].feed === 1 ? 'forward' : 'reverse'} feed, and step to the next channel every ${passes[0].interval_s} s.`,
  ];
}

function pointedNotes({ passes, beam }: Plan): string[] {
  const intervalS = passes.reduce((least, pass) => Math.min(least, pass.interval_s), Infinity);
  const planned = `Planned for a beam of ${beam.scan_width_deg}° by ${beam.cross_width_deg}°.`;
  if (passes[0].pointings) {
    return [
      `${planned} Move evenly from each pointing to the next, and sample every ${intervalS} s or faster.`,
      "Log the azimuth and elevation with each sample. Cross and scan are the source's angles from the boresight.",
    ];
  }
  return [
    `${planned} Stay parked from start to stop, and sample every ${intervalS} s or faster.`,
    'Miss is how far south of the boresight the source passes.',
  ];
}

const commandLines = ({ source, pattern, start_utc, pointings }: PlannedPass): string[] =>
  pointings ? ['', `A ${pattern} over ${oneLine(source)}, from ${start_utc}:`, ...aligned(COMMANDS, pointings)] : [];

export const outOfReachLines = ({ out_of_reach, first_date, last_date }: Plan): string[] =>
  out_of_reach.map(({ source, days, reason }) => {
    const when = first_date === last_date ? '' : ` on ${days} ${days === 1 ? 'day' : 'days'}`;
    return `${oneLine(source)} is out of reach${when}: ${reason}.`;
  });

export function planTable(plan: Plan): string[] {
  const { antenna, passes, time_zone } = plan;
  const pointed = antenna.kind === 'pointed';
  const body =
    passes.length === 0
      ? ['No source crosses the beam.']
      : [
          ...aligned(
            [...TIMES, ...(pointed ? POINTED : FAN), ...(pointed && !passes[0].pointings ? [MISS] : [])],
            passes,
          ),
          '',
          ...(pointed ? pointedNotes(plan) : fanNotes(passes)),
          ...(plan.temperature_c === undefined ? [] : [`The law is for air at ${plan.temperature_c} °C.`]),
        ];
  return [
    `${oneLine(antenna.name)}. Dates and times are UTC; local is the transit in ${time_zone}.`,
    '',
    ...body,
    ...outOfReachLines(plan),
    ...passes.flatMap(commandLines),
  ];
}
