import { inputsOf, madeUpRows, pointed, report, scanned, textOf } from '../test/made-up-result';

const figuresOf = (files) => files.flatMap(({ path }) => /^figures\/(.*)\.svg$/.exec(path)?.[1] ?? []);
const labelsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map((match) => match[1]);

let files;
beforeAll(async () => (files = await report(inputsOf(madeUpRows()), scanned, true)));

test('the page holds every figure and refers to nothing outside itself', () => {
  expect(figuresOf(files)).toEqual([
    'power-1',
    'waterfall-1',
    'scan-law',
    'scan-law-difference',
    'scan-law-observed',
    'pattern',
    'pattern-fitted',
    'surface',
    'scan-cut',
    'cross-cut',
    'residuals-beam',
    'residuals-time',
  ]);
  const page = textOf(files, 'report.html');
  for (const name of figuresOf(files)) {
    const svg = textOf(files, `figures/${name}.svg`);
    expect(svg).not.toMatch(/NaN|undefined/);
    expect(page).toContain(Buffer.from(svg).toString('base64'));
  }
  expect(page).not.toMatch(/(src|href)="(?!data:|#)/);
  expect(page.indexOf('Channel 2 of cyg-a is dead')).toBeLessThan(page.indexOf('<figure'));
});

test('the same tables give the same bytes', async () => {
  const hex = (all) => all.map((file) => Buffer.from(file.content).toString('hex'));
  expect(hex(await report(inputsOf(madeUpRows()), scanned, true))).toEqual(hex(files));
});

test('a spike of 100,000 backgrounds leaves the scale to a transit of 3', () => {
  const ticks = labelsOf(textOf(files, 'figures/power-1.svg')).map(Number);
  expect(Math.max(...ticks.filter((tick) => tick < 100))).toBe(3);
});

test('the map puts a lopsided peak on the right sides, and paints no unmeasured direction', () => {
  const contours = [...textOf(files, 'figures/pattern.svg').matchAll(/<path[^>]* d="(M[^"]*Z)" fill="[#r][^>]*>/g)]
    .filter((match) => match[1].length > 200)
    .map((match) => [...match[1].matchAll(/([-\d.]+),([-\d.]+)/g)]);
  // The frame is 680 by 400 pixels, for cross -20° to 20° and scan 1° down to -1°.
  const extent = (values) => [Math.min(...values), Math.max(...values)];
  const cross = (contour) => extent(contour.map((point) => (point[1] / 680) * 40 - 20));
  const scan = (contour) => extent(contour.map((point) => 1 - (point[2] / 400) * 2));
  expect(cross(contours.at(-1))).toEqual([expect.closeTo(-1, 1), expect.closeTo(9, 1)]);
  expect(scan(contours.at(-1))).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.7, 2)]);
  expect(cross(contours[0])[0]).toBeCloseTo(-10, 2);
});

test('one drift of a pointed antenna gets its power and one cut', async () => {
  const rows = { ...madeUpRows(), law: [], k_str: [], support_points: [] };
  rows.pattern = rows.pattern.map((row) => ({ ...row, measured: row.beam_scan_deg === 0 ? 1 : NaN }));
  rows.cuts = rows.cuts.filter((row) => row.axis === 'cross');
  const drift = await report(inputsOf(rows), pointed, true);
  expect(figuresOf(drift)).toEqual(['power-1', 'waterfall-1', 'cross-cut', 'residuals-beam']);
  expect(drift.map((file) => file.path)).not.toContain('tables/law.parquet');
  expect(textOf(drift, 'report.html')).not.toMatch(/scan law<\/h|Specifications/i);
});

test("users' names stay text in the page and the figures", async () => {
  const name = '</script><img src=x onerror=alert(1)>\u0001';
  const named = await report(inputsOf(madeUpRows(name)), { ...scanned, name }, true);
  for (const path of ['report.html', 'figures/power-1.svg', 'figures/scan-law.svg']) {
    expect(textOf(named, path)).toContain('&lt;/script&gt;');
    expect(textOf(named, path)).not.toMatch(/<\/script><img|<img src=x/);
  }
  expect(textOf(named, 'figures/power-1.svg')).not.toContain('\u0001');
});

test('a sections table too long to write is left out, and the page says so', async () => {
  const rows = madeUpRows();
  rows.pass_fits[0].samples_used = 3e6;
  const long = await report(inputsOf(rows), scanned, true);
  expect(files.map((file) => file.path)).toContain('tables/sections.parquet');
  expect(long.map((file) => file.path)).not.toContain('tables/sections.parquet');
  expect(textOf(long, 'report.html')).toContain('sections table is not written');
});
