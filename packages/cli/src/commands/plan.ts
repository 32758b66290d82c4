import { modelOf } from '@driftbeam/beam-model';
import { type Antenna, InputError, loadAntenna, loadSources, PATTERNS } from '@driftbeam/core';
import { readSkyMapFile, type SkyMapFile } from '@driftbeam/ingest';
import { dateRange, DEFAULT_MARGIN_DEG, makePlan, MOST_DAYS, type Plan, type PlanRequest } from '@driftbeam/planner';
import type { CommandModule } from 'yargs';
import { z } from 'zod';
import { listFlag, numberFlag, textFlag } from '../flags';
import { loadResult } from '../library/load-result';
import { outOfReachLines, planCsv, planTable, pointingsCsv } from '../plan-output';
import { printLines } from '../table-files/print-table';
import { printable } from '../terminal';

const SAME_SITE_DEG = 0.01;

interface PlanFlags {
  antenna: string;
  date: string;
  days?: number;
  until?: string;
  source?: string[];
  'time-zone'?: string;
  law?: string;
  'sky-map'?: string[];
  'temperature-c'?: number;
  'margin-deg'?: number;
  'raster-mhz'?: number;
  feed?: string;
  pattern?: string;
  'frequency-mhz'?: number[];
  'scan-width-deg'?: number;
  'cross-width-deg'?: number;
  json?: boolean;
  csv?: boolean;
}

const IDLE_FLAGS: Record<Antenna['kind'], (keyof PlanFlags)[]> = {
  'frequency-scanned': ['frequency-mhz'],
  pointed: ['law', 'temperature-c', 'margin-deg', 'raster-mhz', 'feed'],
};

const numberIfAny = z.number().optional().catch(undefined);

/** A result made with no weather lacks some or all of this. */
const lawTemperature = z
  .object({
    temperature: z.object({
      reference_c: numberIfAny,
      deg_per_kelvin: z.object({ value: numberIfAny }).optional().catch(undefined),
    }),
  })
  .transform(({ temperature }) => ({
    referenceC: temperature.reference_c,
    degPerKelvin: temperature.deg_per_kelvin?.value,
  }));

/** The law, turn and widths of an earlier result. */
function measuredBy(folder: string, antenna: Antenna): Partial<PlanRequest> {
  const { antenna: earlier, calibration, scanDeg } = loadResult(folder);
  const moved = (['latitude_deg', 'longitude_deg'] as const).some(
    (key) => Math.abs(earlier.site[key] - antenna.site[key]) > SAME_SITE_DEG,
  );
  if (earlier.kind !== antenna.kind || moved) {
    throw new InputError(`this result is of "${earlier.name}", an antenna of another kind or at another site`, {
      file: folder,
      remedy: `Name a result of "${antenna.name}".`,
    });
  }
  return {
    measured: {
      scanDeg,
      turnDeg: calibration.orientation.turn_deg.value ?? modelOf(earlier).turnDeg,
      ...lawTemperature.safeParse(calibration.scan_law).data,
    },
    scanWidthDeg: calibration.beam.scan_width_deg.value ?? undefined,
    crossWidthDeg: calibration.beam.cross_width_deg.value ?? undefined,
  };
}

function refuseIdleFlags(flags: PlanFlags, { kind }: Antenna): void {
  const idle = IDLE_FLAGS[kind].find((name) => flags[name] !== undefined);
  if (idle) throw new InputError(`--${idle} does not apply to a ${kind} antenna`, { remedy: 'Remove it.' });
}

async function plan(flags: PlanFlags): Promise<void> {
  const range = dateRange(flags.date, flags);
  const antenna = loadAntenna({ value: flags.antenna, locate: () => ({ file: '--antenna' }) }, '.');
  refuseIdleFlags(flags, antenna);
  const earlier = flags.law ? measuredBy(flags.law, antenna) : {};
  const skyMaps: SkyMapFile[] = [];
  const mapWarnings: Plan['warnings'] = [];
  for (const file of flags['sky-map'] ?? [])
    skyMaps.push(await readSkyMapFile(file, (code, message) => mapWarnings.push({ code, message })));
  const made = makePlan({
    antenna,
    sources: loadSources(flags.source, '.').filter((source) => flags.source ?? !source.body),
    range,
    timeZone: flags['time-zone'],
    scanWidthDeg: flags['scan-width-deg'] ?? earlier.scanWidthDeg,
    crossWidthDeg: flags['cross-width-deg'] ?? earlier.crossWidthDeg,
    feed: flags.feed === 'reverse' ? -1 : 1,
    marginDeg: flags['margin-deg'],
    rasterMhz: flags['raster-mhz'],
    measured: earlier.measured,
    frequenciesMhz: flags['frequency-mhz'],
    pattern: PATTERNS.find((name) => name === flags.pattern),
    temperatureC: flags['temperature-c'],
    skyMaps,
  });
  made.warnings.unshift(...mapWarnings);
  if (flags.json) await printLines([`${JSON.stringify(made, null, 2)}\n`]);
  else if (flags.csv) await printLines((flags.pattern ?? 'drifts') === 'drifts' ? planCsv(made) : pointingsCsv(made));
  else await printLines(planTable(made).map((line) => `${printable(line)}\n`));
  const warnings = [...made.warnings.map(({ message }) => message), ...(flags.csv ? outOfReachLines(made) : [])];
  for (const message of warnings) process.stderr.write(`warning: ${printable(message)}\n`);
}

function within(name: string, low: number, high: number): (value: unknown) => number {
  return (value) => {
    if (typeof value === 'number' && value >= low && value <= high) return value;
    throw new Error(`--${name} takes one number from ${low} to ${high}`);
  };
}

const rangeFlag = (name: string, low: number, high: number, describe: string, defaultDescription: string) =>
  ({ ...numberFlag(describe, defaultDescription), coerce: within(name, low, high) }) as const;

export const planCommand: CommandModule<object, PlanFlags> = {
  command: 'plan',
  describe: 'Say when each source crosses the beam, and what to record',
  builder: (yargs) =>
    yargs
      .options({
        antenna: { ...textFlag('antenna', 'The antenna: a file, or a preset'), demandOption: true },
        date: { ...textFlag('date', 'The first day in UTC, as YYYY-MM-DD'), demandOption: true },
        days: rangeFlag('days', 1, MOST_DAYS, 'Days to plan', '1'),
        until: { ...textFlag('until', 'The last day, in place of --days'), conflicts: 'days' },
        source: listFlag('A source to plan for: a catalogue name or a file', 'the catalogue, less the Sun'),
        'time-zone': {
          ...textFlag('time-zone', 'For local times, such as Asia/Irkutsk'),
          defaultDescription: "this computer's",
        },
        law: textFlag('law', 'A result folder whose measured law, turn and widths to use'),
        'temperature-c': rangeFlag('temperature-c', -90, 60, 'The expected temperature of the air', "the law's own"),
        'sky-map': listFlag('A survey to judge the diffuse sky by', "the catalogue's figures"),
        'margin-deg': rangeFlag('margin-deg', 0, 30, 'How far the nominal law may be off', `${DEFAULT_MARGIN_DEG}`),
        'raster-mhz': rangeFlag('raster-mhz', 0.0001, 1000, 'Channels are multiples of this', '1/64 for a 14 MHz band'),
        feed: {
          ...textFlag('feed', 'The end that is fed'),
          choices: ['forward', 'reverse'],
          defaultDescription: 'forward',
        },
        pattern: {
          ...textFlag('pattern', 'How a steerable antenna covers the source'),
          choices: PATTERNS,
          defaultDescription: 'drifts',
        },
        'frequency-mhz': {
          type: 'number',
          array: true,
          requiresArg: true,
          describe: 'A channel of a pointed antenna. Repeatable',
          defaultDescription: 'its reference frequency',
          coerce: (values: unknown[]) => values.map(within('frequency-mhz', 1, 1e6)),
        },
        'scan-width-deg': rangeFlag(
          'scan-width-deg',
          0.001,
          90,
          'Half-power width along the scan plane',
          "the antenna's",
        ),
        'cross-width-deg': rangeFlag('cross-width-deg', 0.001, 90, 'Half-power width across it', "the antenna's"),
        json: { type: 'boolean', describe: 'Print the plan as JSON, which simulate --plan reads' },
        csv: { type: 'boolean', describe: 'Print the passes as CSV', conflicts: 'json' },
      })
      .example('$0 plan --antenna irkutsk-isr --date 2025-04-04', "One day's passes")
      .example('$0 plan --antenna dish.yaml --date 2025-04-04 --pattern raster --csv', "A raster's pointings")
      .example('$0 plan --antenna irkutsk-isr --date 2025-05-01 --days 7 --law result', 'A week, on a measured law'),
  handler: plan,
};
