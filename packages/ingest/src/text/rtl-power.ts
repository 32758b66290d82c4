import { InputError } from '@driftbeam/core';
import { setting } from '../options';
import type { ReaderInput } from '../reader';
import { Sample, type SampleBuilder } from '../sample-builder';
import { Clock } from '../time/clock';
import { Cells } from './cells';
import { COMMENT } from './header';
import { RowEndings, warnOfCut } from './last-line';
import { parseNumber } from './parse-number';
import { invalidCell, readingIn, type RowReader, TIME_REMEDY } from './rows';

/** Date, time, low Hz, high Hz, step Hz and a sample count. */
export const RTL_POWER_ROW = /^\d{4}-\d\d-\d\d, ?\d\d:\d\d:\d\d(\.\d+)?(, ?\d{4,}(\.\d+)?){2}, ?\d+(\.\d+)?, ?\d+,/;
const FIRST_VALUE = 6;
/** Cropping rounds the band down and the bins up, and the last bin is printed twice. */
const MOST_EXTRA_VALUES = 3;

interface Hop {
  cellCount: number;
  frequenciesMhz: number[];
}

/** The bins of a hop, or undefined if the row does not have the values that its band and step call for. */
function hopOf(cells: Cells): Hop | undefined {
  const [lowHz, highHz, stepHz] = [2, 3, 4].map((i) => parseNumber(cells.bytes, cells.starts[i], cells.ends[i]));
  const values = cells.count - FIRST_VALUE;
  const extra = values - Math.round((highHz - lowHz) / stepHz);
  if (!(lowHz > 0 && stepHz > 0 && values > Math.max(extra, 0) && extra >= 0 && extra <= MOST_EXTRA_VALUES))
    return undefined;
  // An FFT has an even number of bins, cropped or not. Some forks of the program do not repeat the last.
  const repeats = extra > 0 && (values % 2 === 1 || (extra === 1 && cells.text(values + 4) === cells.text(values + 5)));
  const bins = values - Number(repeats);
  // The tuned frequency is the centre of bin `bins / 2`, so without cropping the first bin is centred on the low edge.
  const firstHz = (lowHz + highHz) / 2 - (bins > 1 ? (bins / 2) * stepHz : 0);
  const frequenciesMhz = Array.from({ length: bins }, (_, bin) => Math.round(firstHz + bin * stepHz) / 1e6);
  return frequenciesMhz[0] > 0 && highHz < Infinity ? { cellCount: cells.count, frequenciesMhz } : undefined;
}

/** A row for each hop of each sweep, stamped in the computer's zone at the end of the integration. */
export function rtlPowerRows(input: ReaderInput, samples: SampleBuilder): RowReader {
  const file = input.path;
  const cells = new Cells(',');
  const clock = new Clock(input);
  const endings = new RowEndings();
  const sample = new Sample();
  const hops = new Map<string, Hop | undefined>();
  return {
    read(text) {
      const { bytes, starts, ends, count } = cells.split(text);
      const line = (clock.line = text.number);
      if (!cells.startsWithDigit(0) && COMMENT.test(cells.text(0))) return;
      const band = count > FIRST_VALUE ? bytes.toString('latin1', starts[2], ends[4]) : '';
      if (band && !hops.has(band)) hops.set(band, hopOf(cells));
      const hop = hops.get(band);
      if (!text.ended && (!hop || count < hop.cellCount || endings.looksCut(cells)))
        return warnOfCut(input, line, 'line');
      if (count !== hop?.cellCount) {
        const remedy = 'Mend or remove the line.';
        throw new InputError('this rtl_power row does not have one value for each bin of its band', {
          file,
          line,
          remedy,
        });
      }
      endings.keep(cells);
      const dateS = clock.dayOf(bytes, starts[0], ends[0]);
      sample.timeUnixS = clock.fromBytes(bytes, starts[1], ends[1], dateS);
      if (Number.isNaN(sample.timeUnixS)) {
        throw invalidCell(cells, Number.isNaN(dateS) ? 0 : 1, 'time', { file, line, remedy: TIME_REMEDY });
      }
      hop.frequenciesMhz.forEach((frequencyMhz, bin) => {
        sample.frequencyMhz = frequencyMhz;
        sample.power = readingIn(cells, FIRST_VALUE + bin, 'power', file, line);
        samples.add(sample);
      });
    },
    finish() {
      if (input.options.time_zone === undefined) {
        const remedy = `Name the computer's zone, as in ${setting('time_zone', 'Europe/Berlin')}`;
        input.warn('time-zone-assumed', `rtl_power writes local time, and it is taken as UTC. ${remedy}`);
      }
      return { format: 'rtl_power', timeBasis: clock.basis(), powerUnit: 'dB', stamp: 'end' };
    },
  };
}
