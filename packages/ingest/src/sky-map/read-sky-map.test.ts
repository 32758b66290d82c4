import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brightnessAt, InputError, packagePath, type SkyMap } from '@driftbeam/core';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';
import type { SkyMapOptions } from './options';
import { readSkyMapFile } from './read-sky-map';

const PYTHON = '/usr/bin/python3';
const hasHealpy = spawnSync(PYTHON, ['-c', 'import healpy, astropy, scipy']).status === 0;
if (!hasHealpy) process.stderr.write(`Skipping the checks against healpy: ${PYTHON} lacks healpy, astropy or scipy\n`);
const withHealpy = hasHealpy ? describe : describe.skip;

const folder = mkdtempSync(join(tmpdir(), 'driftbeam-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function read(file: string, options?: SkyMapOptions) {
  const codes: string[] = [];
  return { ...(await readSkyMapFile(file, (code) => codes.push(code), options)), codes };
}

/** Gives the sky as astropy puts it on the grid. */
function makeMaps(into: string, ...survey: string[]): Float32Array {
  mkdirSync(into);
  execFileSync(PYTHON, [packagePath('packages', 'ingest', 'test', 'make-sky-maps.py'), into, ...survey]);
  return new Float32Array(new Uint8Array(readFileSync(join(into, 'grid.bin'))).buffer);
}

function errors({ brightness }: SkyMap, truth: Float32Array) {
  const { abs, max, sqrt } = Math;
  const shares = brightness.map((value, i) => abs(value / truth[i] - 1)).filter((share) => share >= 0);
  return {
    worst: shares.reduce((a, b) => max(a, b), 0),
    rms: sqrt(shares.reduce((sum, share) => sum + share ** 2, 0) / shares.length),
    covered: shares.length / truth.length,
  };
}

withHealpy('files written by healpy and astropy', () => {
  const made = (name: string) => join(folder, 'made', name);
  let truth: Float32Array;
  beforeAll(() => void (truth = makeMaps(made(''))), 120_000);

  // A shift of half a pixel would give an rms of 0.5 %.
  test.each([
    ...['G', 'C', 'E'].flatMap((system) => [`ring-${system}.fits`, `nested-${system}.fits`]),
    ...['one-a-row.fits.gz', 'stokes.fits', 'j2000.fits', 'b1950.fits', 'galactic.fits', 'swapped.fits'],
  ])('%s gives the sky that was written', async (name) => {
    const map = await read(made(name));
    const { worst, rms, covered } = errors(map, truth);
    expect([covered, map.codes]).toEqual([1, []]);
    expect(rms).toBeLessThan(0.0006);
    expect(worst).toBeLessThan(0.01);
  });

  test.each(['unseen.fits', 'partial.fits', 'integer.fits'])('%s is blank south of -60°', async (name) => {
    const map = await read(made(name));
    expect(errors(map, truth).covered).toBeCloseTo(150 / 180, 2);
    expect(errors(map, truth).rms).toBeLessThan(0.001);
    expect(brightnessAt(map, 10, -62)).toBeNaN();
  });

  test('a fine patch about its own centre lies where WCSLIB puts it, across right ascension 0', async () => {
    const map = await read(made('oblique.fits'));
    expect(errors(map, truth).rms).toBeLessThan(0.0003);
    const covers = (raDeg: number, decDeg: number) => brightnessAt(map, raDeg, decDeg) > 0;
    expect([covers(352, -40), covers(2, -33), covers(2, -31), covers(20, -40)]).toEqual([true, true, false, false]);
  });

  test('a fine map is averaged over each cell', async () => {
    const { brightness } = await read(made('noise.fits'));
    const equator = brightness.subarray(300 * 1440, 420 * 1440);
    // A cell of 0.25° holds 19 pixels of NSIDE 1024.
    expect(Math.sqrt(equator.reduce((sum, value) => sum + value * value, 0) / equator.length)).toBeLessThan(19 ** -0.5);
  }, 60_000);

  test.each(['G', 'C', 'E'])('with no COORDSYS, %s is told by its plane, with a warning', async (system) => {
    const map = await read(made(`unnamed-${system}.fits`));
    expect(map.codes).toEqual(['sky-map-coordinates-assumed']);
    expect(errors(map, truth).rms).toBeLessThan(0.0006);
  });

  test('the option settles coordinates that are missing or wrong', async () => {
    await expect(read(made('flat.fits'))).rejects.toThrow(/names no coordinates[^]*sky-map\.coordinates=/);
    expect((await read(made('mislabelled.fits'))).codes).toEqual(['sky-map-coordinates-doubted']);
    const map = await read(made('mislabelled.fits'), { coordinates: 'galactic' });
    expect(map.codes).toEqual([]);
    expect(errors(map, truth).rms).toBeLessThan(0.0006);
  });

  test('the frequency and unit are read where the header has them', async () => {
    expect(await read(made('stokes.fits'))).toMatchObject({ frequencyMhz: 1420, inKelvin: true });
    expect(await read(made('ring-G.fits'))).toMatchObject({ frequencyMhz: NaN, inKelvin: false });
  });
});

describeWithReferenceData("the MPIfR's surveys", (reference) => {
  const haslam = reference('sky', 'haslam-408.fits');

  test('the Crab is at its J2000 place in both, and Cassiopeia A is blank at 1420 MHz', async () => {
    const maps = [await read(haslam), await read(reference('sky', 'stockert-1420.fits'))];
    for (const map of maps) {
      const at = (eastDeg: number, northDeg: number) => brightnessAt(map, 83.633 + eastDeg, 22.014 + northDeg);
      expect(at(0, 0)).toBeGreaterThan(Math.max(at(0.3, 0), at(-0.3, 0), at(0, 0.25), at(0, -0.25)));
    }
    expect(maps.map((map) => [map.frequencyMhz, map.inKelvin, map.codes])).toEqual([
      [408, false, []],
      [1420, true, []],
    ]);
    expect(brightnessAt(maps[1], 350.866, 58.812)).toBeNaN();
    expect(brightnessAt(maps[1], 150, 30)).toBeCloseTo(3.4, 0);
  });

  withHealpy('rewritten by healpy', () => {
    test('ring Galactic and nested equatorial give the sky of the image', async () => {
      const truth = makeMaps(join(folder, 'survey'), haslam);
      const image = await read(haslam);
      expect(errors(image, truth).rms).toBeLessThan(1e-4);
      for (const name of ['G.fits', 'C.fits'])
        expect(errors(await read(join(folder, 'survey', name)), image.brightness).rms).toBeLessThan(0.005);
    }, 120_000);
  });
});

describe('a file that is no usable map', () => {
  type Cards = Record<string, string | number>;
  const header = (cards: Cards) =>
    Buffer.from(
      [...Object.entries(cards).map(([key, value]) => `${key.padEnd(8)}= ${value}`), 'END']
        .map((card) => card.padEnd(80))
        .join('')
        .padEnd(2880),
    );
  const AXES = { CTYPE1: "'RA---CAR'", CTYPE2: "'DEC--CAR'", CDELT1: -1, CDELT2: 1 };
  const image = (more: Cards) =>
    Buffer.concat([
      header({ SIMPLE: 'T', BITPIX: 8, NAXIS: 2, NAXIS1: 20, NAXIS2: 20, ...AXES, ...more }),
      Buffer.alloc(2880, 1),
    ]);
  const TABLE = { XTENSION: "'BINTABLE'", BITPIX: 8, NAXIS: 2, NAXIS1: 4, NAXIS2: 48, TFIELDS: 1, TFORM1: "'E'" };
  const table = (more: Cards) =>
    Buffer.concat([header({ SIMPLE: 'T', BITPIX: 8, NAXIS: 0 }), header({ ...TABLE, ...more }), Buffer.alloc(2880, 1)]);
  const RING = { NSIDE: 2, ORDERING: "'RING'", COORDSYS: "'G'" };

  test.each<[string, Buffer, RegExp]>([
    ['text', Buffer.from('time,power\n'), /not a FITS file/],
    ['nothing', Buffer.alloc(0), /not a FITS file/],
    ['a cut header', image({}).subarray(0, 300), /damaged or cut short/],
    ['cut data', image({}).subarray(0, 3000), /holds 120 of the 400 bytes/],
    ['a claim of 900 MB', table({ ...RING, NSIDE: 2048, NAXIS1: 18, NAXIS2: 50_331_648 }), /damaged or cut short/],
    ['a claim of terabytes', image({ NAXIS1: 2e6, NAXIS2: 1e6 }), /too large/],
    ['too many pixels', image({ NAXIS1: 20_000, NAXIS2: 10_000 }), /too large/],
    ['too large an NSIDE', table({ ...RING, NSIDE: 8192 }), /NSIDE is 8192/],
    ['a wrong NSIDE', table({ ...RING, NSIDE: 4 }), /192 pixels, and the table has 48/],
    ['no ordering', table({ NSIDE: 2 }), /ORDERING is missing/],
    ['a table of samples', table({}), /holds no sky map/],
    ['a spectrogram', image({ CTYPE1: "'TIME'" }), /no sky map: its CTYPE1 is "TIME"/],
    ['another projection', image({ CTYPE1: "'GLON-AIT'", CTYPE2: "'GLAT-AIT'" }), /AIT projection/],
    ['a turned grid', image({ CROTA2: 30 }), /turned on the sky by CROTA2/],
    ['a cube', image({ NAXIS: 3, NAXIS3: 4 }), /4 planes/],
    ['another equinox', image({ EQUINOX: 1900 }), /equinox is "1900"/],
    ['pixels of no width', image({ CDELT1: 0 }), /cannot be 0° wide/],
    ['only blanks', image({ BLANK: 1 }), /the map is blank/],
    ['tile compression', table({ ZIMAGE: 'T' }), /funpack/],
  ])('%s', async (_, content, message) => {
    const file = join(folder, 'bad.fits');
    writeFileSync(file, content);
    const error = await read(file).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(error.fault).toMatchObject({ file, remedy: expect.any(String) });
  });
});
