import { type AntennaModel, antennaToBeam, asStepped, directionAt, modelOf, uOf, vOf } from '@driftbeam/beam-model';
import {
  ANGLES,
  backgroundOfLevel,
  type Band,
  type Channel,
  channelKey,
  channelsOf,
  type Columns,
  defineStage,
  geometryOf,
  K_STR,
  LEVELS,
  makeTable,
  type PassColumns,
  readGroups,
  READINGS,
  scanAngleDeg,
  readRows,
  readSolution,
  type Row,
  SECTIONS,
  sliceRows,
  SOLUTION,
} from '@driftbeam/core';
import { groupBy, sum } from '@driftbeam/numerics';
import { z } from 'zod';

/** The sections table as it fills. */
class Sections {
  private count = 0;
  private readonly columns: Columns<typeof SECTIONS>;

  constructor(
    private readonly antenna: AntennaModel,
    private readonly kStr: readonly number[],
    passes: string[],
    capacity: number,
  ) {
    this.columns = {
      pass: { values: passes, codes: new Int32Array(capacity) },
      time_unix_s: new Float64Array(capacity),
      frequency_mhz: new Float64Array(capacity),
      beam_cross_deg: new Float32Array(capacity),
      beam_scan_deg: new Float32Array(capacity),
      u: new Float32Array(capacity),
      v: new Float32Array(capacity),
      response: new Float32Array(capacity),
    };
  }

  add(passCode: number, pass: PassColumns, channel: Channel, band: Band, level: Row<typeof LEVELS>): void {
    const { antenna, columns } = this;
    const { frequencyMhz, feed, rows } = channel;
    const { centre_unix_s, half_span_s, peak_power } = level;
    const { time_unix_s, cross_deg, scan_deg, power } = pass;
    const axis = antenna.beamAxis(band, this.kStr, frequencyMhz, feed);
    const directionOf = antenna.directionFinder(band);
    const backgroundAt = backgroundOfLevel(level);
    let at = this.count;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const tau = (time_unix_s[row] - centre_unix_s) / half_span_s;
      // The background is known only over the stretch that was fitted.
      if (Math.abs(tau) > 1 + 1e-6) continue;
      const direction = directionOf(cross_deg[row], scan_deg[row]);
      const { beamCrossDeg, beamScanDeg } = antennaToBeam(direction, axis.rotationSine);
      columns.time_unix_s[at] = time_unix_s[row];
      columns.beam_cross_deg[at] = beamCrossDeg;
      columns.beam_scan_deg[at] = beamScanDeg;
      columns.u[at] = uOf(axis, direction);
      columns.v[at] = vOf(axis, direction);
      columns.response[at++] = (power[row] - backgroundAt(tau)) / peak_power;
    }
    columns.pass.codes.fill(passCode, this.count, at);
    columns.frequency_mhz.fill(frequencyMhz, this.count, at);
    this.count = at;
  }

  /** The joint fit has placed these already. */
  addReadings(passCode: number, readings: Columns<typeof READINGS>, bands: readonly Band[]): void {
    const { columns, count } = this;
    const { band_mhz, frequency_mhz, feed, u, v } = readings;
    let axis: ReturnType<AntennaModel['beamAxis']> | undefined;
    for (let i = 0; i < u.length; i++) {
      if (!axis || frequency_mhz[i] !== frequency_mhz[i - 1] || feed[i] !== feed[i - 1]) {
        const band = bands.find((one) => one.band_mhz === band_mhz[i]) ?? bands[0];
        axis = this.antenna.beamAxis(band, this.kStr, frequency_mhz[i], feed[i]);
      }
      const { beamCrossDeg, beamScanDeg } = antennaToBeam(directionAt(axis, u[i], v[i]), axis.rotationSine);
      columns.beam_cross_deg[count + i] = beamCrossDeg;
      columns.beam_scan_deg[count + i] = beamScanDeg;
    }
    for (const name of ['time_unix_s', 'frequency_mhz', 'u', 'v', 'response'] as const)
      columns[name].set(readings[name], count);
    this.count += u.length;
    columns.pass.codes.fill(passCode, count, this.count);
  }

  filled(): Columns<typeof SECTIONS> {
    return sliceRows(this.columns, 0, this.count);
  }
}

export const beamFrameStage = defineStage({
  name: 'beam-frame',
  summary:
    "Takes each channel's background away, and turns its samples into the frame of its beam (Medvedev et al., equations 11, 12)",
  scope: 'joined',
  options: z.strictObject({}),
  needs: [ANGLES, SOLUTION, K_STR, LEVELS],
  mayUse: [READINGS],
  gives: [SECTIONS],
  antenna: geometryOf,
  async run(inputs, _options, context) {
    const antenna = modelOf(context.antenna);
    const { bands, kStr } = readSolution(inputs);
    const levelsByPass = groupBy(readRows(LEVELS, inputs.levels), (level) => level.pass);
    const passes = [...readGroups(ANGLES, inputs.angles, 'pass')].filter(([name]) => levelsByPass.has(name));
    const sections = new Sections(
      antenna,
      kStr,
      passes.map(([name]) => name),
      sum(passes.map(([, pass]) => pass.power.length)),
    );
    const readings = readGroups(READINGS, bands[0].method === 'joint' ? (inputs.readings ?? []) : [], 'pass');
    const lawDeg = (frequencyMhz: number): number => (antenna.law ? scanAngleDeg(antenna.law, kStr, frequencyMhz) : 0);
    // Rows come out by pass, then channel, then time, so that each section is one run of rows.
    for (const [code, [name, recorded]] of passes.entries()) {
      await context.progress(`pass ${code + 1} of ${passes.length}`);
      const placed = readings.get(name);
      if (placed) sections.addReadings(code, placed, bands);
      const open = levelsByPass.get(name)?.filter((level) => !placed?.band_mhz.includes(level.band_mhz)) ?? [];
      if (open.length === 0) continue;
      const pass = asStepped(recorded, lawDeg);
      const levels = new Map(open.map((level) => [channelKey(level.frequency_mhz, level.feed), level]));
      for (const channel of channelsOf(pass)) {
        const level = levels.get(channelKey(channel.frequencyMhz, channel.feed));
        const band = bands.find(({ band_mhz }) => band_mhz === level?.band_mhz);
        if (level && band) sections.add(code, pass, channel, band, level);
      }
    }
    return { sections: makeTable(SECTIONS, sections.filled()) };
  },
});
