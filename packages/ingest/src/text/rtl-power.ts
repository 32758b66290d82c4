// The layout of rtl_power, which hackrf_sweep and soapy_power share: a row for each hop of each sweep.
import { setting } from '../options';
import type { Interpretation, ReaderInput } from '../reader';
import { Sample, type SampleBuilder } from '../sample-builder';
import { Clock } from '../time/clock';
import { Cells } from './cells';
import { COMMENT } from './header';
import { RowEndings, warnOfCut } from './last-line';
import type { Line } from './lines';
import { invalidCell, readingIn, type RowReader, TIME_REMEDY } from './rows';
import { FIRST_VALUE, type Hop, hopOf, type Sweeper } from './sweep-hop';
import { RowFault, TornRows } from './torn-rows';

/** Date, time, low Hz, high Hz, step Hz and a sample count. */
export const RTL_POWER_ROW = /^\d{4}-\d\d-\d\d, ?\d\d:\d\d:\d\d(\.\d+)?(, ?\d{4,}(\.\d+)?){2}, ?\d+(\.\d+)?, ?\d+,/;
/** hackrf_sweep covers its whole range in less. Hops that are further apart keep their own stamps. */
const LONGEST_SWEEP_S = 1;
/** No receiver of this kind reads as many dB. */
const MOST_DECIBELS = 100;
const DECIBEL_FORM = /^\d+(\.\d\d?)?$/;

class SweepRows implements RowReader {
  private readonly cells = new Cells(',');
  private readonly endings = new RowEndings();
  private readonly sample = new Sample();
  private readonly hops = new Map<string, Hop>();
  private readonly torn: TornRows;
  private writer?: Sweeper;
  private clock?: Clock;
  private sweep: { hop: Hop; timeUnixS: number; powers: number[] }[] = [];
  private sawNegative = false;
  private sawLinearForm = false;

  constructor(
    private readonly comments: string[],
    private readonly input: ReaderInput,
    private readonly samples: SampleBuilder,
  ) {
    this.torn = new TornRows(input);
  }

  read(line: Line): void {
    this.torn.guard(line, this.take);
  }

  finish(): Interpretation {
    const { input, writer = 'rtl_power' } = this;
    this.torn.finish();
    this.addSweep();
    const zoned = input.options.time_zone !== undefined;
    let timeBasis = this.clock?.basis() ?? '';
    if (writer === 'soapy_power') {
      timeBasis = 'UTC, as soapy_power stamps';
      const remedy = `If another program wrote the file, give seconds to add, as in ${setting('clock_offset_s', -3600)}`;
      if (zoned && !/^(utc|gmt|\+?0+(:00)?)$/i.test(String(input.options.time_zone)))
        input.warn(
          'time-zone-unused',
          `time_zone is not used: the band's edges have decimal points, as from soapy_power, which stamps in UTC. ${remedy}`,
        );
    } else if (timeBasis.startsWith('UTC assumed')) {
      const remedy = `Name the computer's zone, as in ${setting('time_zone', 'Europe/Berlin')}`;
      input.warn('time-zone-assumed', `${writer} writes local time, and it is taken as UTC. ${remedy}`);
    }
    // hackrf_sweep integrates for under a millisecond, whatever its cadence.
    return {
      format: writer,
      timeBasis,
      powerUnit: this.powerUnit(),
      stamp: writer === 'hackrf_sweep' ? 'middle' : 'end',
    };
  }

  /** Linear output has no negative value, and is not printed to two decimals as dB are. */
  private powerUnit(): Interpretation['powerUnit'] {
    if (this.sawNegative || !this.sawLinearForm) return 'dB';
    if (this.input.options.power_unit === undefined) {
      const remedy = `If they are dB, add ${setting('power_unit', 'dB')}`;
      this.input.warn(
        'linear-assumed',
        `the powers are taken as linear, as none is negative and they are not written as ${this.writer} writes dB. ${remedy}`,
      );
    }
    return 'linear';
  }

  private readonly take = (text: Line): boolean => {
    const { cells, input, hops } = this;
    const { bytes, starts, ends, count } = cells.split(text);
    const fault = { file: input.path, line: text.number };
    if (!cells.startsWithDigit(0) && COMMENT.test(cells.text(0))) return false;
    const band = count > FIRST_VALUE ? bytes.toString('latin1', starts[2], ends[4]) : '';
    const hop = hops.get(band) ?? (band ? hopOf(cells) : undefined);
    if (!text.ended && (!hop || count < hop.cellCount || this.endings.looksCut(cells))) {
      warnOfCut(input, text.number, 'line');
      return false;
    }
    if (count !== hop?.cellCount) {
      const reason = `this ${this.writer ?? 'rtl_power'} row does not have one value for each bin of its band`;
      throw new RowFault(reason, { ...fault, remedy: 'Mend or remove the line.' });
    }
    const clock = (this.clock ??= this.clockFor(hop.writer));
    clock.line = text.number;
    const dateS = clock.dayOf(bytes, starts[0], ends[0]);
    const timeUnixS = clock.fromBytes(bytes, starts[1], ends[1], dateS);
    if (Number.isNaN(timeUnixS))
      throw invalidCell(cells, Number.isNaN(dateS) ? 0 : 1, 'time', { ...fault, remedy: TIME_REMEDY });
    const powers = hop.frequenciesMhz.map((_, bin) =>
      readingIn(cells, FIRST_VALUE + bin, 'power', fault.file, fault.line),
    );
    hops.set(band, hop);
    this.endings.keep(cells);
    this.sawNegative ||= powers.some((power) => power < 0);
    this.sawLinearForm ||=
      !this.sawNegative && powers[0] > 0 && (powers[0] > MOST_DECIBELS || !DECIBEL_FORM.test(cells.text(FIRST_VALUE)));
    const [first] = this.sweep;
    const continues =
      this.writer === 'hackrf_sweep' &&
      first &&
      hop !== first.hop &&
      Math.abs(timeUnixS - first.timeUnixS) < LONGEST_SWEEP_S;
    if (!continues) this.addSweep();
    this.sweep.push({ hop, timeUnixS, powers });
    return true;
  };

  private clockFor(writer: Sweeper): Clock {
    const { input } = this;
    this.writer = writer;
    if (writer !== 'soapy_power') return new Clock(input, [], this.comments);
    return new Clock({ ...input, options: { ...input.options, time_zone: undefined } }, ['utc']);
  }

  /** The hops of a sweep get one stamp, so that their bins can be averaged. */
  private addSweep(): void {
    const { sweep, sample } = this;
    const firstS = sweep[0]?.timeUnixS;
    sample.timeUnixS = firstS + sweep.reduce((sum, { timeUnixS }) => sum + (timeUnixS - firstS), 0) / sweep.length;
    for (const { hop, powers } of sweep) {
      for (let bin = 0; bin < powers.length; bin++) {
        sample.frequencyMhz = hop.frequenciesMhz[bin];
        sample.power = powers[bin];
        this.samples.add(sample);
      }
    }
    this.sweep = [];
  }
}

/** `preamble` holds the lines above the first row. */
export const rtlPowerRows = (preamble: Iterable<string>, input: ReaderInput, samples: SampleBuilder): RowReader =>
  new SweepRows([...preamble], input, samples);
