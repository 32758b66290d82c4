import {
  ANGLES,
  antennaToBeam,
  backgroundOfLevel,
  beamAxis,
  beamRotationSine,
  channelKey,
  channelsOf,
  type Columns,
  defineStage,
  directionFinder,
  geometryOf,
  K_STR,
  LEVELS,
  makeTable,
  readGroups,
  readRows,
  readSolution,
  SECTIONS,
  SOLUTION,
  takeRows,
  uOf,
  vOf,
} from '@driftbeam/core';
import { groupBy, sum } from '@driftbeam/numerics';
import { z } from 'zod';

function emptySections(passes: string[], length: number): Columns<typeof SECTIONS> {
  return {
    pass: { values: passes, codes: new Int32Array(length) },
    time_unix_s: new Float64Array(length),
    frequency_mhz: new Float64Array(length),
    beam_cross_deg: new Float32Array(length),
    beam_scan_deg: new Float32Array(length),
    u: new Float32Array(length),
    v: new Float32Array(length),
    response: new Float32Array(length),
  };
}

export const beamFrameStage = defineStage({
  name: 'beam-frame',
  summary: "Takes each channel's background away, and turns its samples into the frame of its beam (equations 11, 12)",
  scope: 'joined',
  options: z.strictObject({}),
  needs: [ANGLES, SOLUTION, K_STR, LEVELS],
  gives: [SECTIONS],
  antenna: geometryOf,
  async run(inputs, _options, context) {
    const { antenna } = context;
    const { bands, kStr } = readSolution(inputs);
    const levelsByPass = groupBy(readRows(LEVELS, inputs.levels), (level) => level.pass);
    const passes = [...readGroups(ANGLES, inputs.angles, 'pass')].filter(([name]) => levelsByPass.has(name));
    const sections = emptySections(
      passes.map(([name]) => name),
      sum(passes.map(([, pass]) => pass.power.length)),
    );
    let count = 0;
    // Rows come out by pass, then channel, then time, so that each section is one run of rows.
    for (const [code, [name, pass]] of passes.entries()) {
      await context.progress(`pass ${code + 1} of ${passes.length}`);
      const levels = new Map(
        levelsByPass.get(name)?.map((level) => [channelKey(level.frequency_mhz, level.feed), level]),
      );
      for (const { frequencyMhz, feed, rows } of channelsOf(pass)) {
        const level = levels.get(channelKey(frequencyMhz, feed));
        const band = bands.find(({ band_mhz }) => band_mhz === level?.band_mhz);
        if (!level || !band) continue;
        const axis = beamAxis(antenna, band, kStr, frequencyMhz, feed);
        const directionOf = directionFinder(antenna, band);
        const backgroundAt = backgroundOfLevel(level);
        const rotationSine = beamRotationSine(antenna, axis);
        for (const row of rows) {
          const direction = directionOf(pass.cross_deg[row], pass.scan_deg[row]);
          const { beamCrossDeg, beamScanDeg } = antennaToBeam(direction, rotationSine);
          const tau = (pass.time_unix_s[row] - level.centre_unix_s) / level.half_span_s;
          // The background is known only over the stretch that was fitted.
          if (Math.abs(tau) > 1 + 1e-6) continue;
          sections.pass.codes[count] = code;
          sections.time_unix_s[count] = pass.time_unix_s[row];
          sections.frequency_mhz[count] = frequencyMhz;
          sections.beam_cross_deg[count] = beamCrossDeg;
          sections.beam_scan_deg[count] = beamScanDeg;
          sections.u[count] = uOf(axis, direction);
          sections.v[count] = vOf(axis, direction);
          sections.response[count++] = (pass.power[row] - backgroundAt(tau)) / level.peak_power;
        }
      }
    }
    return {
      sections: makeTable(
        SECTIONS,
        takeRows(
          sections,
          new Int32Array(count).map((_, i) => i),
        ),
      ),
    };
  },
});
