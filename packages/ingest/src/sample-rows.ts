import { foldPointing } from '@driftbeam/core';
import { FAILED_POLL_DEG, isNoReading } from './faults/failed-polls';
import { isCondition } from './column-names';
import { explainGuess, guessColumns } from './headerless';
import { feedOf, headingsOf, type Layout, layoutOf } from './layout';
import type { Interpretation, ReaderInput } from './reader';
import { namedPowers } from './receiver-columns';
import { RepeatedReadings, warnOfAlternation } from './repeated-readings';
import { RowConditions } from './row-conditions';
import { Sample, type SampleBuilder } from './sample-builder';
import { StampReader } from './table/stamp-columns';
import type { Row, RowSink, TableHead, TableKind } from './table/table';

/** A table with these columns is one that driftbeam exported, so its flags mean what ours do. */
const EXPORTED = ['recording', 'flag', 'feed', 'frequency_mhz', 'power'];

/** Turns the rows of a long or wide table into samples. */
export class SampleRows implements RowSink {
  readonly key: number;
  readonly stamp?: number;
  readonly needed: number[];
  readonly readings: number[];
  readonly spare: number[];
  private readonly layout: Layout;
  private readonly conditions: RowConditions;
  private readonly flag?: number;
  private readonly sample = new Sample();
  private readonly powers: Float64Array;
  private readonly repeats = new RepeatedReadings();
  private stamps: StampReader;
  private readonly earlierStamps: StampReader[] = [];

  constructor(
    head: TableHead,
    private readonly input: ReaderInput,
    private readonly samples: SampleBuilder,
  ) {
    const names = head.columns.map(({ name }) => name);
    const exported = !head.text && EXPORTED.every((name) => names.includes(name));
    if (exported) this.flag = names.indexOf('flag');
    if (head.text?.header === '') explainGuess(head.columns, input);
    const columns = head.columns.map((column) =>
      exported && /^(recording|flag)$/.test(column.name) ? { name: '' } : column,
    );
    this.layout = layoutOf(columns, input, head.text?.line);
    const { stamps, frequency, feed, receivers, powers, pointing, tuning, weather } = this.layout;
    this.key = stamps.time[0];
    if (stamps.date.length === 0) this.stamp = this.key;
    this.needed = [stamps.time, stamps.date, frequency?.column ?? [], feed ?? [], receivers].flat();
    this.readings = [
      powers.map(({ column }) => column),
      pointing ? [pointing.azimuth, pointing.elevation] : [],
      tuning?.column ?? [],
    ].flat();
    this.spare = weather.map(({ column }) => column);
    this.powers = new Float64Array(powers.length);
    this.conditions = new RowConditions(this.layout, input, samples);
    this.stamps = new StampReader(input, head, stamps);
    if (pointing) samples.keepPointing();
  }

  isWide(): boolean {
    const { powers } = this.layout;
    return powers.length > 1 && powers[0].receiver === undefined;
  }

  nextTable(head: TableHead): void {
    this.earlierStamps.push(this.stamps);
    this.stamps = new StampReader(this.input, head, this.layout.stamps);
  }

  comment(text: string): void {
    this.stamps.clock.hear(text);
  }

  isCutWord(column: number, text: string): boolean | undefined {
    if (this.layout.receivers.includes(column)) return this.conditions.isCutName(text);
    return column === this.layout.feed ? text === '' || feedOf(text) === undefined : undefined;
  }

  read(row: Row): void {
    const { sample, conditions } = this;
    const { frequency, powers, pointing, feed, powerFactor } = this.layout;
    sample.timeUnixS = this.stamps.read(row);
    if (frequency) {
      sample.frequencyMhz = frequency.toMhz(row.magnitude(frequency.column, 'frequency'));
      if (!(sample.frequencyMhz > 0 && sample.frequencyMhz < Infinity))
        row.refuse(frequency.column, 'frequency', 'Write a positive number.');
    }
    if (pointing) this.readPointing(row, pointing);
    if (feed !== undefined)
      sample.feed = feedOf(row.text(feed)) ?? row.refuse(feed, 'feed end', 'Write forward or reverse, or 1 or -1.');
    if (this.flag !== undefined) sample.flag = row.reading(this.flag, 'flag') & 0xff;
    for (let i = 0; i < powers.length; i++) this.powers[i] = powerFactor * row.magnitude(powers[i].column, 'power');
    conditions.read(row, sample);
    for (let i = 0; i < powers.length; i++) {
      sample.receiver = conditions.receiverOf(row, powers[i].receiver);
      if (!frequency) sample.frequencyMhz = powers[i].frequencyMhz;
      sample.power = this.powers[i];
      this.samples.add(sample);
    }
    this.repeats.observe(sample);
  }

  /** Call once, after the last row. */
  finish(): Omit<Interpretation, 'format'> {
    const { repeats, layout } = this;
    this.conditions.finish();
    const alternate = repeats.alternate();
    if (alternate) warnOfAlternation(this.input);
    const clocks = [...this.earlierStamps, this.stamps].map(({ clock }) =>
      clock.interpretation(alternate ? 0 : repeats.count),
    );
    const timeBasis = [...new Set(clocks.map((clock) => clock.timeBasis))].join('; ');
    return { ...clocks[0], timeBasis, powerUnit: layout.powerUnit, powerUnitText: layout.powerUnitText };
  }

  private readPointing(
    row: Row,
    { azimuth, elevation, azimuthToDeg, elevationToDeg }: NonNullable<Layout['pointing']>,
  ): void {
    const { sample } = this;
    const [azimuthRead, elevationRead] = [row.reading(azimuth, 'azimuth'), row.reading(elevation, 'elevation')];
    const failed = isNoReading(azimuthRead) || isNoReading(elevationRead) || elevationRead === -99;
    sample.azimuthDeg = failed ? FAILED_POLL_DEG : azimuthToDeg * azimuthRead;
    sample.elevationDeg = failed ? FAILED_POLL_DEG : elevationToDeg * elevationRead;
    if (Math.abs(sample.azimuthDeg) > 720) row.refuse(azimuth, 'azimuth', 'Write degrees from north through east.');
    if (sample.elevationDeg < -90 || sample.elevationDeg > 180)
      row.refuse(elevation, 'elevation', 'Write degrees, from -90 to 180.');
    if (sample.elevationDeg > 90)
      [sample.azimuthDeg, sample.elevationDeg] = foldPointing(sample.azimuthDeg, sample.elevationDeg);
  }
}

export function recordingKind(input: ReaderInput, samples: SampleBuilder): TableKind<SampleRows> {
  return {
    example: 'time,frequency_mhz,power',
    logged: true,
    judge(columns) {
      const headings = headingsOf(columns, input.options);
      // A title may well speak of a date and a receiver, so the conditions do not make a line a header.
      const roles = new Set(headings.flatMap(({ role }) => (role && !isCondition(role) ? role : [])));
      const channels = headings.filter(({ role, channel }) => !role && channel).length;
      const receivers = Math.sign(
        namedPowers(
          columns.map(({ name }) => name),
          headings,
        ).length,
      );
      const key = headings.findIndex(({ role }) => role === 'time' || role === 'date');
      return {
        key,
        known:
          roles.size -
          Number(roles.has('time') && roles.has('date') && roles.size === 2 && columns.length < 3) +
          channels +
          receivers,
      };
    },
    guess: (cells) => guessColumns(cells, input),
    open: (head) => new SampleRows(head, input, samples),
  };
}
