import { ascends, type Columns, constantLabel, FLAG, InputError, type SAMPLES, takeRows } from '@driftbeam/core';
import { WEATHER_NAMES, type WeatherName } from './weather-columns';

const FIRST_CAPACITY = 4096;
const MAX_SAMPLES = 2 ** 26;

export type ConditionName = 'tuning_mhz' | WeatherName;
export const CONDITION_NAMES: ConditionName[] = ['tuning_mhz', ...WEATHER_NAMES];

/** One reading. A reader fills the same object again for each, so that its loop allocates nothing. */
export class Sample {
  timeUnixS = NaN;
  frequencyMhz = NaN;
  /** On the file's scale. Anything not finite is flagged as missing. */
  power = NaN;
  azimuthDeg = NaN;
  elevationDeg = NaN;
  /** 1 forward, -1 reverse, 0 not recorded. */
  feed = 0;
  flag = 0;
  /** From the builder's `receiverCode`. */
  receiver = 0;
  conditions: Record<ConditionName, number> = {
    tuning_mhz: NaN,
    temperature_c: NaN,
    pressure_hpa: NaN,
    humidity_percent: NaN,
  };
}

function grown<T extends Float64Array | Float32Array | Int32Array | Uint8Array | Int8Array>(
  column: T,
  capacity: number,
): T {
  const larger = new (column.constructor as new (length: number) => T)(capacity);
  larger.set(column);
  return larger;
}

/** The growing columns that every reader fills. */
export class SampleBuilder {
  length = 0;
  private time = new Float64Array(FIRST_CAPACITY);
  private frequency = new Float64Array(FIRST_CAPACITY);
  private power = new Float64Array(FIRST_CAPACITY);
  private flag = new Uint8Array(FIRST_CAPACITY);
  private feed = new Int8Array(FIRST_CAPACITY);
  private pointing?: { azimuth: Float64Array; elevation: Float64Array };
  /** Absent until a receiver is named. */
  private receiver?: Int32Array;
  private readonly receiverCodes = new Map<string, number>();
  private readonly conditions: { name: ConditionName; values: Float64Array | Float32Array }[] = [];

  /** `file` is for messages. */
  constructor(private readonly file?: string) {}

  /** Call before the first sample if the file has pointing. A sample that lacks it is then flagged as missing. */
  keepPointing(): void {
    this.pointing ??= { azimuth: new Float64Array(this.time.length), elevation: new Float64Array(this.time.length) };
  }

  /** Call before the first sample if the file has this column. */
  keep(name: ConditionName): void {
    if (this.conditions.some((kept) => kept.name === name)) return;
    const { length } = this.time;
    this.conditions.push({ name, values: name === 'tuning_mhz' ? new Float64Array(length) : new Float32Array(length) });
  }

  /** Numbers the receivers as they first appear. The empty name stands for none. */
  receiverCode(name: string): number {
    let code = this.receiverCodes.get(name);
    if (code !== undefined) return code;
    this.receiverCodes.set(name, (code = this.receiverCodes.size));
    if (name !== '') this.receiver ??= new Int32Array(this.time.length);
    return code;
  }

  receiverNames(): string[] {
    return [...this.receiverCodes.keys()];
  }

  add(sample: Sample): void {
    if (this.length === this.time.length) this.grow(2 * this.length);
    const row = this.length++;
    let whole = Number.isFinite(sample.power);
    this.time[row] = sample.timeUnixS;
    this.frequency[row] = sample.frequencyMhz;
    this.power[row] = whole ? sample.power : NaN;
    this.feed[row] = sample.feed;
    if (this.receiver) this.receiver[row] = sample.receiver;
    for (const { name, values } of this.conditions) values[row] = sample.conditions[name];
    if (this.pointing) {
      this.pointing.azimuth[row] = sample.azimuthDeg;
      this.pointing.elevation[row] = sample.elevationDeg;
      whole &&= Number.isFinite(sample.azimuthDeg + sample.elevationDeg);
    }
    this.flag[row] = whole ? sample.flag : sample.flag | FLAG.missing;
  }

  /** Sets a bit on the samples from `first` up to `end`, counted as they were added. */
  flagRows(first: number, end: number, bit: number): void {
    for (let row = first; row < end; row++) this.flag[row] |= bit;
  }

  isNewestFirst(): boolean {
    const { time, length } = this;
    return time[0] > time[length - 1] && time.subarray(1, length).every((t, before) => t <= time[before]);
  }

  /** A view of the samples in the order in which they were added. */
  asWritten(recording: string): Columns<typeof SAMPLES> {
    const { length, time } = this;
    return {
      recording: constantLabel(recording, length),
      time_unix_s: time.subarray(0, length),
      frequency_mhz: this.frequency.subarray(0, length),
      power: this.power.subarray(0, length),
      flag: this.flag.subarray(0, length),
      feed: this.feed.subarray(0, length),
      receiver: this.receiver && { values: this.receiverNames(), codes: this.receiver.subarray(0, length) },
      ...Object.fromEntries(this.conditions.map(({ name, values }) => [name, values.subarray(0, length)])),
      pointing_azimuth_deg: this.pointing?.azimuth.subarray(0, length),
      pointing_elevation_deg: this.pointing?.elevation.subarray(0, length),
    };
  }

  /** The samples in order of time. Those of one instant keep the order of the file. */
  finish(recording: string): Columns<typeof SAMPLES> {
    const { length, time } = this;
    const columns = this.asWritten(recording);
    if (ascends(columns.time_unix_s)) return columns;
    const order = Array.from({ length }, (_, row) => row).sort((a, b) => time[a] - time[b]);
    return takeRows(columns, order);
  }

  private grow(capacity: number): void {
    if (capacity > MAX_SAMPLES) {
      const remedy = 'Split it by time, and give all the parts.';
      throw new InputError(`the file holds more than ${MAX_SAMPLES} samples`, { file: this.file, remedy });
    }
    this.time = grown(this.time, capacity);
    this.frequency = grown(this.frequency, capacity);
    this.power = grown(this.power, capacity);
    this.flag = grown(this.flag, capacity);
    this.feed = grown(this.feed, capacity);
    this.receiver &&= grown(this.receiver, capacity);
    for (const condition of this.conditions) condition.values = grown(condition.values, capacity);
    this.pointing &&= {
      azimuth: grown(this.pointing.azimuth, capacity),
      elevation: grown(this.pointing.elevation, capacity),
    };
  }
}
