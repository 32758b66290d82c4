import { readFileSync } from 'node:fs';
import { azelToLocal, InputError, localToAntenna, scannedAxes } from '@driftbeam/core';
import fc from 'fast-check';
import { antennaOf, findPasses, recording, span, unixS } from '../test/recordings';
import { ephemerisStage } from './ephemeris-stage';

// On 2000-04-04 ERFA puts cross = 0 at 01:00:48 for Cygnus A (scan 10.326°, 157.357 MHz), at 05:04:47 for
// Cassiopeia A (150.460 MHz) and at 10:11:32 for the Crab (161.933 MHz).
const CYGNUS = 'cyg-a 2000-04-04T01:01Z';
const irkutsk = antennaOf('irkutsk-isr');
const night = span('2000-04-04T00:00:00Z', 2);

describe('a frequency-scanned antenna', () => {
  test('a day on three channels splits into the passes of three sources, each with its own channel', async () => {
    const day = recording(span('2000-04-03T22:00:00Z', 16), [150.46, 157.357, 161.933], { feed: 1 });
    const { names, tracks, notes } = await findPasses(irkutsk, [day]);
    expect(names).toEqual([CYGNUS, 'cas-a 2000-04-04T05:05Z', 'tau-a 2000-04-04T10:12Z']);
    const channels = names.map((_, code) => [
      ...new Set(tracks.frequency_mhz.filter((_, i) => tracks.pass.codes[i] === code)),
    ]);
    expect(channels).toEqual([[157.357], [150.46], [161.933]]);
    expect(notes).toEqual([
      { code: 'outside-passes', message: expect.stringContaining(`${5760 - tracks.power.length} of 5760`) },
    ]);
  });

  test('the window spans 1.6 cross widths each way, and the source is where ERFA has it', async () => {
    const { tracks, passes } = await findPasses(irkutsk, [recording(span('2000-04-03T23:00:08Z', 4), [157.357])], {
      sources: 'cyg-a',
    });
    const at = (row: number) =>
      localToAntenna(azelToLocal(tracks.azimuth_deg[row], tracks.elevation_deg[row]), scannedAxes(7, 10));
    expect(at(0).crossDeg).toBeCloseTo(16, 1);
    expect(at(tracks.power.length - 1).crossDeg).toBeCloseTo(-16, 1);
    const transit = at(tracks.time_unix_s.indexOf(unixS('2000-04-04T01:00:48Z')));
    expect(transit.crossDeg).toBeCloseTo(0, 2);
    expect(transit.scanDeg).toBeCloseTo(10.326, 2);
    expect(passes[0]).toMatchObject({ source_size_deg: 0.025, samples: tracks.power.length });
  });

  test('a pass has one name and the same positions wherever it is cut into files', async () => {
    const whole = await findPasses(irkutsk, [recording(night, [157.357])]);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: night.length - 1 }), async (cut) => {
        const parts = [night.slice(0, cut), night.slice(cut)].map((times, i) =>
          recording(times, [157.357], { name: `${i}.csv` }),
        );
        const { names, tracks } = await findPasses(irkutsk, parts);
        expect(names).toEqual([CYGNUS, CYGNUS]);
        expect([...tracks.azimuth_deg]).toEqual([...whole.tracks.azimuth_deg]);
      }),
      { seed: 1, numRuns: 10, examples: [[1]] },
    );
  });

  test('successive days are separate passes, four minutes earlier each', async () => {
    const { names } = await findPasses(irkutsk, [
      recording(span('2000-04-04T00:00:00Z', 50, 60), [157.357], { feed: 1 }),
    ]);
    expect(names).toEqual([CYGNUS, 'cyg-a 2000-04-05T00:57Z', 'cyg-a 2000-04-06T00:53Z']);
  });

  test('a source in reach only of the mirrored law means the reverse feed, unless the feed is known', async () => {
    const mirrored = await findPasses(irkutsk, [recording(night, [150])]);
    expect(mirrored.names).toEqual([CYGNUS]);
    expect(new Set(mirrored.tracks.feed)).toEqual(new Set([-1]));
    expect(mirrored.notes.map(({ code }) => code)).toEqual(['reverse-feed']);
    expect((await findPasses(irkutsk, [recording(night, [150], { feed: -1 })])).notes).toEqual([]);
    expect((await findPasses(irkutsk, [recording(night, [150], { feed: 1 })])).names).toEqual([]);
    expect((await findPasses(antennaOf({ ...irkutsk, reversible: false }), [recording(night, [150])])).names).toEqual(
      [],
    );
  });

  test('a recording that no source crosses is a miss that names the nearest, and search_deg widens the net', async () => {
    const samples = [recording(night, [154])];
    const { tracks, misses, notes } = await findPasses(irkutsk, samples);
    expect(tracks.power).toHaveLength(0);
    expect(misses).toEqual([
      { recording: 'night.csv', explanation: expect.stringMatching(/cyg-a, (9|10)\.\d° from the beam/) },
    ]);
    expect(notes).toEqual([{ code: 'no-source', message: expect.not.stringContaining('nearest') }]);
    expect((await findPasses(irkutsk, samples, { search_deg: 11 })).names).toEqual([CYGNUS]);
  });

  test('frequencies at which the law gives no beam are a miss that says so', async () => {
    expect((await findPasses(irkutsk, [recording(night, [157_357])])).misses[0].explanation).toMatch(/no beam/);
  });
});

describe('a pointed antenna', () => {
  const dish = { name: 'dish', kind: 'pointed', site: irkutsk.site };
  // Where Cygnus A is at 01:00:48, from cross 0° and scan 10.326° in the radar's frame.
  const aim = [216.6, 75.66];
  const pointing = { azimuth_deg: aim[0], elevation_deg: aim[1] };

  test('a constant pointing is named by the closest approach, and kept for eight widths', async () => {
    const antenna = antennaOf({ ...dish, pointing, nominal_beam: { scan_width_deg: 1, cross_width_deg: 0.5 } });
    const { names, tracks } = await findPasses(antenna, [recording(night, [1420])]);
    expect(names).toEqual([CYGNUS]);
    const degreesPerSample = 10 * (360 / 86_164) * Math.cos((40.73 * Math.PI) / 180);
    expect(tracks.power.length * degreesPerSample).toBeCloseTo(16, 0);
  });

  test('recorded pointing splits at a jump and at a gap in which it moved, but not at a missing reading', async () => {
    const times = span('2000-04-04T00:50:00Z', 1 / 3, 1).filter((_, i) => i < 300 || i >= 400);
    const recorded = (_: number, row: number) =>
      row === 100 ? [NaN, NaN] : [aim[0], aim[1] + (row >= 800 ? 1 : row >= 300 ? 0.02 : 0)];
    const { passes } = await findPasses(antennaOf(dish), [recording(times, [1420], { pointing: recorded })]);
    expect(passes.map(({ samples }) => samples)).toEqual([299, 500, 300]);
    expect(passes[1].pass).toMatch(/^cyg-a 2000-04-04T01:0[01]:\d\dZ$/);
  });

  test.each([
    [8, 1],
    [12, 1],
    [2000, 2],
  ])('an antenna at rest whose sampler stalls for %d s gives %d drifts', async (stallS, drifts) => {
    const times = span('2000-04-04T01:00:00Z', 1 / 60, 0.08).map((time, i) => time + (i < 400 ? -0.5 : 0.5) * stallS);
    const { passes } = await findPasses(antennaOf(dish), [recording(times, [1420], { pointing: () => aim })]);
    expect(passes).toHaveLength(drifts);
  });

  test('channels read in bursts are one drift', async () => {
    const times = night.flatMap((time) => [time, time + 0.01, time + 0.02]);
    const { passes } = await findPasses(antennaOf(dish), [
      recording(times, [1420, 1421, 1422], { pointing: () => aim }),
    ]);
    expect(passes.map(({ samples }) => samples)).toEqual([times.length]);
  });

  test('days of recorded pointing give the same samples as the constant would', async () => {
    const times = span('2000-04-03T12:00:00Z', 72, 60);
    const recorded = await findPasses(antennaOf(dish), [recording(times, [1420], { pointing: () => aim })]);
    const constant = await findPasses(antennaOf({ ...dish, pointing }), [recording(times, [1420])]);
    expect(recorded.passes).toHaveLength(3);
    expect(recorded.tracks.time_unix_s).toEqual(constant.tracks.time_unix_s);
  });

  test('no pointing at all is refused', async () => {
    await expect(findPasses(antennaOf(dish), [recording(night, [1420])])).rejects.toThrow(InputError);
  });

  const folder = process.env.DRIFTBEAM_REFERENCE_DATA;
  (folder ? test : test.skip).each(['2280_zc', '12218_zc', '12218_hpnz', '12218_hpsz'])(
    'the HartRAO drift %s is one whole pass of Hydra A (needs DRIFTBEAM_REFERENCE_DATA)',
    async (drift) => {
      const lines = readFileSync(`${folder}/real/hartrao/hydra-a_${drift}.csv`, 'utf8').trim().split('\n');
      const rows = lines.slice(1).map((line) => line.split(','));
      const samples = recording(
        rows.map(([time]) => unixS(time)),
        [Number(rows[0][1])],
        { pointing: (_, row) => rows[row].slice(3).map(Number) },
      );
      const { passes } = await findPasses(antennaOf(`${folder}/real/hartrao/antenna.yaml`), [samples]);
      expect(passes).toMatchObject([{ source: 'hyd-a', samples: rows.length }]);
    },
  );
});

test("resolving puts every source's data in the options, which stay valid", () => {
  const { options, resolve } = ephemerisStage;
  const resolved = options.parse(resolve?.(options.parse({ sources: 'Crab' }), '.'));
  expect(resolved.sources).toMatchObject([{ name: 'tau-a', ra_deg: 83.63321, size_arcmin: 4 }]);
  expect(options.parse(resolve?.(options.parse({}), '.')).sources).toHaveLength(6);
});
