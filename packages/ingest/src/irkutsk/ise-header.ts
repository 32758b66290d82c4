// A header of the Irkutsk radar's raw files: pairs of a u16 code and a u16 value.
const CODE = {
  samplesTaken: 3,
  channel: 7,
  year: 9,
  monthDay: 10,
  minuteHour: 11,
  second: 12,
  millisecond: 13,
  /** The low word of the long pulse's frequency, by feed end. Its high word and the short pulse's two follow. */
  forwardKhz: 14,
  reverseKhz: 18,
  samplingKhz: 30,
};
/** No higher code is used here. */
const CODES = 32;

/** What it does not hold is NaN. */
export class IseHeader {
  private readonly values = new Float64Array(CODES).fill(NaN);
  private day = { year: NaN, monthDay: NaN, unixMs: NaN };

  /** A record's header has whatever the file's has, unless it says otherwise. */
  read(bytes: Buffer, start: number, end: number, inherited?: IseHeader): void {
    const { values } = this;
    if (inherited) values.set(inherited.values);
    for (let at = start; at < end; at += 4) {
      const code = bytes[at] + 256 * bytes[at + 1];
      if (code < CODES) values[code] = bytes[at + 2] + 256 * bytes[at + 3];
    }
  }

  get channel(): number {
    return this.values[CODE.channel];
  }

  get samplingKhz(): number {
    return this.values[CODE.samplingKhz];
  }

  /** In each record, before any decimation. */
  get samplesTaken(): number {
    return this.values[CODE.samplesTaken];
  }

  /** The frequency of this receiver channel when the antenna is fed from that end, or 0. */
  frequencyKhz(feed: number): number {
    const low = (feed === 1 ? CODE.forwardKhz : CODE.reverseKhz) + 2 * (this.channel % 2);
    return this.values[low] + 65536 * this.values[low + 1] || 0;
  }

  /** The end that has a frequency: 0 if neither has, and NaN if both have. */
  feed(): number {
    const [forward, reverse] = [this.frequencyKhz(1) > 0, this.frequencyKhz(-1) > 0];
    return forward && reverse ? NaN : Number(forward) - Number(reverse);
  }

  /** NaN for a date or time that does not exist. */
  unixMs(): number {
    const { values } = this;
    const [year, monthDay] = [values[CODE.year], values[CODE.monthDay]];
    if (year !== this.day.year || monthDay !== this.day.monthDay)
      this.day = { year, monthDay, unixMs: midnightMs(year, monthDay >> 8, monthDay & 255) };
    const [minute, hour, second] = [values[CODE.minuteHour] >> 8, values[CODE.minuteHour] % 256, values[CODE.second]];
    if (hour > 23 || minute > 59 || second > 60) return NaN;
    return this.day.unixMs + ((hour * 60 + minute) * 60 + second) * 1000 + values[CODE.millisecond];
  }
}

/** NaN for a day that does not exist. */
export function midnightMs(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = year >= 1970 && year <= 2200 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() : NaN;
}
