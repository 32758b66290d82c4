// The `.rad` files of the Small Radio Telescope.
import { foldPointing } from '@driftbeam/core';
import { median, robustSigma, sum } from '@driftbeam/numerics';
import type { ReaderInput } from '../reader';
import { Sample, type SampleBuilder } from '../sample-builder';
import { Clock } from '../time/clock';
import { DAY_S } from '../time/zone';
import { Cells } from './cells';
import { COMMENT } from './header';
import { warnOfCut } from './last-line';
import type { Line } from './lines';
import { parseNumber } from './parse-number';
import { invalidCell, readingIn, type RowReader } from './rows';
import { SrtLog } from './srt-log';
import { RowFault, TornRows } from './torn-rows';

const STAMP = /^(\d{4}):(\d{1,3}):([01]?\d|2[0-3]):([0-5]?\d):([0-5]?\d|60)$/;
export const SRT_ROW = /^\s*\d{4}:\d{1,3}(:\d\d?){3}\s/;
/** The azimuth and the elevation include the two offsets that follow them. */
const CELL = { azimuth: 1, elevation: 2, firstMhz: 5, stepMhz: 6, count: 8, firstValue: 9 };
/** The digital receiver's filter falls off over this many bins at each edge of its 64 or 156. */
const SKIRT_BINS = 10;
const LEAST_BINS_WITH_SKIRT = 32;
/** The serial link garbles a bin now and then, and a narrow line is no part of the source's continuum. */
const OUTLIER_SIGMAS = 5;

/** Seconds since 1970 on the file's clock, or NaN. */
function wallClockS(text: string): number {
  const [year, day, hour, minute, second] = (STAMP.exec(text) ?? []).slice(1).map(Number);
  const dayS = Date.UTC(year, 0, day) / 1000;
  const exists = year >= 1900 && day >= 1 && dayS + DAY_S <= Date.UTC(year + 1, 0, 1) / 1000;
  return exists ? dayS + 3600 * hour + 60 * minute + second : NaN;
}

function bandMean(bins: number[]): number {
  const skirt = bins.length >= LEAST_BINS_WITH_SKIRT ? SKIRT_BINS : 0;
  const flat = bins.slice(skirt, bins.length - skirt).filter(Number.isFinite);
  const middle = median(flat);
  const reach = OUTLIER_SIGMAS * robustSigma(flat, middle);
  const kept = flat.filter((value) => Math.abs(value - middle) <= reach);
  return sum(kept) / kept.length;
}

/** One sample for each spectrum. `preamble` holds the lines above the first. */
export function srtRows(preamble: Iterable<string>, input: ReaderInput, samples: SampleBuilder): RowReader {
  const file = input.path;
  const cells = new Cells(' ');
  const clock = new Clock(input, ['utc']);
  const log = new SrtLog();
  const sample = new Sample();
  for (const text of preamble) log.comment(text);
  samples.keepPointing();
  const torn = new TornRows(input);
  const read = (text: Line): void => {
    const { bytes, starts, ends, count } = cells.split(text);
    const line = (clock.line = text.number);
    if (cells.text(0).startsWith('*')) return log.comment(bytes.toString('latin1', text.start, text.end));
    if (COMMENT.test(cells.text(0))) return;
    const number = (cell: number): number => (cell < count ? parseNumber(bytes, starts[cell], ends[cell]) : NaN);
    const refuse = (cell: number, what: string, remedy: string): never => {
      throw invalidCell(cells, cell, what, { file, line, remedy });
    };
    const bins = number(CELL.count);
    const end = CELL.firstValue + bins;
    if (!text.ended && !(count >= end)) return warnOfCut(input, line, 'line');
    // A row may end in words, such as `vlsr 12.3`.
    if (!(Number.isInteger(bins) && bins > 0 && count >= end && Number.isNaN(number(end)))) {
      throw new RowFault('this row of a .rad file does not have as many values as its ninth cell says', {
        file,
        line,
        remedy: 'Mend or remove the line, or start it with * if it is a comment.',
      });
    }
    sample.timeUnixS = clock.fromWallClock(wallClockS(cells.text(0)));
    if (Number.isNaN(sample.timeUnixS))
      refuse(0, 'time', 'Write year:day:hour:minute:second, as in 2017:298:15:33:35.');
    sample.azimuthDeg = readingIn(cells, CELL.azimuth, 'azimuth', file, line);
    sample.elevationDeg = readingIn(cells, CELL.elevation, 'elevation', file, line);
    if (Math.abs(sample.azimuthDeg) > 720) refuse(CELL.azimuth, 'azimuth', 'Write degrees from north through east.');
    if (sample.elevationDeg < -90 || sample.elevationDeg > 180)
      refuse(CELL.elevation, 'elevation', 'Write degrees, from -90 to 180.');
    [sample.azimuthDeg, sample.elevationDeg] = foldPointing(sample.azimuthDeg, sample.elevationDeg);
    const [firstMhz, stepMhz] = [number(CELL.firstMhz), number(CELL.stepMhz)];
    if (!(firstMhz > 0 && firstMhz < Infinity)) refuse(CELL.firstMhz, 'frequency', 'Write a positive number of MHz.');
    if (!(stepMhz >= 0 && stepMhz < Infinity)) refuse(CELL.stepMhz, 'step', 'Write a number of MHz.');
    sample.frequencyMhz = Math.round(1e6 * (firstMhz + (stepMhz * (bins - 1)) / 2)) / 1e6;
    sample.power = bandMean(
      Array.from({ length: bins }, (_, bin) => readingIn(cells, CELL.firstValue + bin, 'power', file, line)),
    );
    log.row(sample.power);
    samples.add(sample);
  };
  return {
    read: (line) =>
      torn.guard(line, () => {
        const before = samples.length;
        read(line);
        return samples.length > before;
      }),
    finish() {
      torn.finish();
      log.flagRows(samples);
      const basis = clock.basis();
      const timeBasis = input.options.time_zone === undefined ? 'UTC, as the format has it' : basis;
      return { format: 'Small Radio Telescope .rad', timeBasis, powerUnit: 'linear' };
    },
  };
}
