// What users made with a release must go on working. The files are in test/released.
import { execFileSync } from 'node:child_process';
import Papa from 'papaparse';
import { LIBRARY_URL, RELEASES, unpackRelease } from '../test/released-set';

const { loadResult } = await import(LIBRARY_URL);

// How far a new fit to the same samples may lie from the release's. A figure may also move by twice the
// release's own sigma, where that is larger: it fitted a dish with Gaussians, which come out narrow. The new error bars are not compared.
const WIDTH_SHARE = 0.02;
/** For the law and the offsets, as a share of the beam's width along that axis. */
const POSITION_WIDTHS = 0.02;
const TURN_DEG = 0.04;
const SIDELOBE_DB = 1;
const DIRECTIVITY_DB = 0.3;
/** Of the peak's power. */
const RESPONSE_SHARE = 0.05;

const KINDS = ['scanned', 'pointed'];
const RESULTS = KINDS.flatMap((kind) => ['joint', 'three-point'].map((method) => [`${kind}-${method}`, kind]));

const rowsOf = (csv) => Papa.parse(csv.trim(), { header: true, dynamicTyping: true }).data;

function lawAt({ table }, frequencyMhz) {
  const above = table.findIndex((row) => row.frequency_mhz >= frequencyMhz);
  const [a, b] = table.slice(Math.max(0, above - 1));
  const share = (frequencyMhz - a.frequency_mhz) / (b.frequency_mhz - a.frequency_mhz);
  return a.scan_deg + share * (b.scan_deg - a.scan_deg);
}

/** Each figure that the release measured, as [name, value now, value then, tolerance]. */
function figures(now, then) {
  const [scanWidth, crossWidth] = [then.beam.scan_width_deg.value, then.beam.cross_width_deg.value];
  const tolerances = {
    scan_width_deg: WIDTH_SHARE * scanWidth,
    cross_width_deg: WIDTH_SHARE * crossWidth,
    scan_offset_deg: POSITION_WIDTHS * scanWidth,
    cross_offset_deg: POSITION_WIDTHS * crossWidth,
    first_sidelobe_low_db: SIDELOBE_DB,
    first_sidelobe_high_db: SIDELOBE_DB,
    directivity_dbi: DIRECTIVITY_DB,
  };
  // A pointed antenna has no turn, and its law is its scan offset.
  const turn = then.orientation?.turn_deg.value ?? null;
  const law = turn === null ? [] : then.scan_law.table.filter(({ observed }) => observed);
  return [
    ...Object.entries(tolerances).map(([name, most]) => [
      name,
      now.beam[name].value,
      then.beam[name].value,
      Math.max(most, 2 * (then.beam[name].sigma ?? 0)),
    ]),
    ['turn_deg', now.orientation?.turn_deg.value, turn, TURN_DEG],
    ...law.map(({ frequency_mhz: mhz, scan_deg }) => [
      `law at ${mhz} MHz`,
      lawAt(now.scan_law, mhz),
      scan_deg,
      POSITION_WIDTHS * scanWidth,
    ]),
  ].filter(([, , value]) => value !== null);
}

function expectWithin(rows) {
  expect(rows.length).toBeGreaterThan(3);
  expect(rows.filter(([, now, then, most]) => !(Math.abs((now ?? NaN) - then) <= most))).toEqual([]);
}

describe.each(RELEASES)('the files of release %s', (release) => {
  const { path, read, readJson, succeed } = unpackRelease(release);
  const calibration = (result) => readJson(`${result}/calibration.json`);
  const expectRefit = (out, then) => expectWithin(figures(calibration(out), then));

  describe.each(RESULTS)('the result %s', (name, kind) => {
    const result = `calibrations/${name}`;
    const printed = read(`expected/${name}.csv`);
    const response = (folder) => succeed('response', folder, `directions/${kind}.csv`).stdout;

    test('gives the same response', () => {
      expect(response(result)).toBe(printed);
    });

    test('loads in the library, with the same figures and pattern', () => {
      const loaded = loadResult(path(result));
      expect(loaded.calibration).toMatchObject(calibration(result));
      const powers = rowsOf(printed).map((row) => {
        const power = loaded.power({
          azimuthDeg: row.azimuth_deg,
          elevationDeg: row.elevation_deg,
          frequencyMhz: row.frequency_mhz,
          ...(kind === 'pointed' && {
            pointing: { azimuthDeg: row.pointing_azimuth_deg, elevationDeg: row.pointing_elevation_deg },
          }),
        });
        return Number.isNaN(power) ? null : Number(power.toPrecision(6));
      });
      expect(powers).toEqual(rowsOf(printed).map(({ power }) => power));
    });

    test('is made again by its pipeline.yaml, and compares with the new one', () => {
      const again = `again/${name}`;
      succeed('run', `${result}/pipeline.yaml`, '--out', again);
      const [now, then] = [calibration(again), calibration(result)];
      expect(now.method).toBe(then.method);
      expectRefit(again, then);

      const powers = rowsOf(response(again));
      const directions = rowsOf(printed).map(({ power }, i) => [`row ${i}`, powers[i].power, power, RESPONSE_SHARE]);
      // How far the faint skirts reach is the fit's own choice.
      expectWithin(directions.filter(([, , power]) => power > RESPONSE_SHARE));

      const { verdict, changes } = JSON.parse(succeed('compare', result, again, '--json').stdout);
      expect(verdict).toBe(then.method === 'joint' ? 'unchanged' : 'cannot tell');
      expect(changes.find((change) => change.name === 'scan_width_deg')).toMatchObject({
        a: then.beam.scan_width_deg.value,
        b: now.beam.scan_width_deg.value,
      });
    });
  });

  describe.each(KINDS)('the %s antenna', (kind) => {
    const stored = readJson(`expected/${kind}-tables.json`);

    /** Runs stages in turn from the released folder that `start` wrote, then `report`. Gives the result's folder. */
    function runStages(start, ...stages) {
      return [...stages, 'report'].reduce((input, stage) => {
        const out = `staged/${kind}/from-${stages[0]}/${stage}`;
        succeed('stage', stage, input, '--out', out, ...(stage === 'report' ? ['--set', 'html=false'] : []));
        return out;
      }, `tables/${kind}/${start}`);
    }

    test('is calibrated again from its calibrated-antenna.yaml', () => {
      const out = `recalibrated/${kind}`;
      succeed(
        'calibrate',
        `recordings/${kind}/*.csv`,
        '--antenna',
        `antennas/${kind}.yaml`,
        '--no-report',
        '--out',
        out,
      );
      expectRefit(out, calibration(`calibrations/${kind}-joint`));
    });

    test.each([
      ['scan-law', 'scan-law', ['joint-fit', 'beam-frame', 'pattern']],
      ['joint-fit', 'scan-law', ['beam-frame', 'pattern']],
      ['beam-frame', 'pattern', ['pattern']],
      ['pattern', 'pattern', []],
    ])('has tables on which %s runs', (first, start, later) => {
      expectRefit(runStages(start, first, ...later), stored);
    });

    test('has tables from which report gives the same figures, and draws its page', () => {
      const out = `reported/${kind}`;
      succeed('stage', 'report', `tables/${kind}/pattern`, '--out', out);
      const { beam, orientation, scan_law } = calibration(out);
      expect({ beam, orientation }).toMatchObject({ beam: stored.beam, orientation: stored.orientation });
      expect(scan_law.table).toEqual(
        expect.arrayContaining(stored.scan_law.table.map((row) => expect.objectContaining(row))),
      );
      expect(read(`${out}/report.html`)).toContain(beam.scan_width_deg.value.toFixed(3).slice(0, -1));
    });
  });

  test("a user's stage runs in their pipeline", () => {
    succeed('run', 'user/pipeline.yaml', '--out', 'own');
    expectRefit('own', readJson('expected/user-pipeline.json'));
    expect(calibration('own').warnings.map(({ code }) => code)).toContain('detector');
  });

  test("a user's script prints the same", () => {
    const now = JSON.parse(execFileSync(process.execPath, ['user/script.mjs'], { cwd: path(), encoding: 'utf8' }));
    const then = readJson('expected/user-script.json');
    expect(now.exact).toEqual(then.exact);
    expectWithin(figures({ beam: now.refitted }, { beam: then.refitted }));
  });
});
