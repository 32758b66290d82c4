// Averages a passive file's records as they stream by. Only each interval's channels are kept.
import { channelsOf } from './channels';
import type { PassiveMode, Reduced, Spectrum } from './passive-mode';
import { FFT_POINTS } from './fft/segment';
import { spectraAdder } from './fft/spectra';

/** An interval waits for the end of a cycle of tunings until it is this many times its length. */
const LONGEST_SHARE = 3;
/** Far more than a scan has in one interval. It bounds the search among them when stamps stand still. */
const MAX_OPEN_SPECTRA = 1024;

export interface Interval {
  /** How many jumps ahead the clock was. */
  jumps: number;
  spectra: Reduced[];
}

interface Summed {
  first: Spectrum;
  sums: Float64Array;
  segments: number;
  /** Sums over the segments, of how far each is from the first. */
  laterMs: number;
  higherKhz: number;
}

export class Intervals {
  /** How many means have been begun. */
  spectra = 0;
  private readonly addSpectra = spectraAdder();
  private readonly closed: Interval[] = [];
  private open: Summed[] = [];
  private readonly spare: Float64Array[] = [];
  private startMs = NaN;
  private jumps = 0;

  constructor(
    private readonly mode: PassiveMode,
    private readonly lengthMs: number,
  ) {}

  add(record: Spectrum, jumps: number, iq: Buffer, from: number, segments: number): void {
    const { mode, lengthMs } = this;
    const elapsedMs = record.unixMs - this.startMs;
    const goesOn = elapsedMs > -lengthMs && elapsedMs < (mode.beginsCycle() ? 1 : LONGEST_SHARE) * lengthMs;
    if (!goesOn || jumps !== this.jumps || this.open.length >= MAX_OPEN_SPECTRA) {
      this.close();
      [this.startMs, this.jumps] = [record.unixMs, jumps];
    }
    let summed = this.open.findLast(
      ({ first }) =>
        first.receiver === record.receiver &&
        first.feed === record.feed &&
        first.samplingKhz === record.samplingKhz &&
        mode.joins(first, record.tuningKhz, record.labelKhz),
    );
    if (!summed) {
      this.spectra++;
      const sums = this.spare.pop()?.fill(0) ?? new Float64Array(FFT_POINTS);
      this.open.push((summed = { first: record, sums, segments: 0, laterMs: 0, higherKhz: 0 }));
    }
    this.addSpectra(iq, from, segments, summed.sums);
    summed.segments += segments;
    summed.laterMs += segments * (record.unixMs - summed.first.unixMs);
    summed.higherKhz += segments * (record.tuningKhz - summed.first.tuningKhz);
  }

  finish(): Interval[] {
    this.close();
    return this.closed;
  }

  private close(): void {
    const spectra = this.open.map(({ first, sums, segments, laterMs, higherKhz }): Reduced => {
      const { receiver, feed, samplingKhz, labelKhz } = first;
      // The radar states its tunings in whole kilohertz, so the mean is no surer than that.
      const tuningKhz = first.tuningKhz + Math.round(higherKhz / segments);
      const { firstKhz, powers } = channelsOf({ sums, segments, samplingKhz }, tuningKhz, this.mode.gridKhz(tuningKhz));
      this.spare.push(sums);
      const unixMs = first.unixMs + laterMs / segments;
      return { receiver, feed, samplingKhz, labelKhz, tuningKhz, unixMs, firstKhz, powers };
    });
    if (spectra.length > 0) this.closed.push({ jumps: this.jumps, spectra });
    this.open = [];
  }
}
