// The report as a reader's browser shows it.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '@driftbeam/core';
import { chromium } from 'playwright-core';
import { parse } from 'yaml';
import { scratch } from '../test/command';

const HOSTILE = '</script><img src=x onerror=alert(1)>';
const PATIENCE_MS = 120_000;

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find(existsSync);
if (!executablePath) process.stderr.write('Skipped "the report in a browser": there is no chromium on the PATH.\n');

(executablePath ? describe : describe.skip)('the report in a browser', () => {
  const folder = scratch();
  const figureFiles = () => readdirSync(folder.path('out/figures')).filter((file) => file.endsWith('.svg'));
  const inBrowser = (title, body) => test(title, body, PATIENCE_MS);
  let browser;

  beforeAll(async () => {
    const preset = parse(readFileSync(packagePath('presets', 'antennas', 'irkutsk-isr.yaml'), 'utf8'));
    folder.write('antenna.json', JSON.stringify({ ...preset, name: HOSTILE }));
    folder.write('source.json', JSON.stringify({ name: HOSTILE, ra_deg: 299.86815, dec_deg: 40.73392 }));
    const recordings = ['cyg-a', 'cas-a'].map((source) => packagePath('data', 'simulated', `${source}_2025-10-14.csv`));
    folder.succeed(
      'calibrate',
      ...recordings,
      ...'--antenna antenna.json --source source.json --source cas-a --set ingest.simulated=false --out out'.split(' '),
    );
    browser = await chromium.launch({ executablePath });
  }, PATIENCE_MS);
  afterAll(() => browser?.close(), PATIENCE_MS);

  /** `events` gathers all that should never happen: requests, errors and dialogs. */
  async function open(file, options = {}) {
    const page = await browser.newPage({ offline: true, ...options });
    const url = pathToFileURL(folder.path('out', file)).href;
    const events = [];
    page.on(
      'request',
      (request) => request.url() === url || request.url().startsWith('data:') || events.push(request.url()),
    );
    page.on('console', (message) => events.push(message.text()));
    page.on('pageerror', (error) => events.push(error.message));
    page.on('dialog', (dialog) => (events.push(dialog.message()), dialog.dismiss()));
    await page.goto(url);
    return { page, events };
  }

  /** The share of an image's or a canvas's pixels that have a colour, which axes and text do not. */
  function colouredShare(picture) {
    const pen = new OffscreenCanvas(
      picture.naturalWidth ?? picture.width,
      picture.naturalHeight ?? picture.height,
    ).getContext('2d');
    pen.drawImage(picture, 0, 0);
    // The legend is left out.
    const { data } = pen.getImageData(0, 0, Math.floor(0.8 * pen.canvas.width), pen.canvas.height);
    let coloured = 0;
    for (let i = 0; i < data.length; i += 4) if (Math.abs(data[i] - data[i + 2]) > 40) coloured++;
    return coloured / (data.length / 4);
  }

  inBrowser('it draws every figure, fetches nothing and logs nothing', async () => {
    const { page, events } = await open('report.html');
    const names = await page.locator('figure').evaluateAll((figures) => figures.map((figure) => figure.id));
    expect(names.map((name) => `${name}.svg`).sort()).toEqual(figureFiles().sort());
    expect(names).toEqual(
      expect.arrayContaining(['waterfall-2', 'scan-law-difference', 'surface', 'residuals-time', 'agreement-width']),
    );
    for (const name of names) {
      const share = await page.locator(`#${name} img`).evaluate(colouredShare);
      expect([name, share > 0.0003]).toEqual([name, true]);
    }
    expect(events).toEqual([]);
  });

  inBrowser('the surface turns when dragged and by the keys, and Home turns it back', async () => {
    const { page, events } = await open('report.html');
    const canvas = page.locator('#surface canvas');
    const picture = () =>
      canvas.evaluate(async (element) => {
        for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
        return element.toDataURL();
      });
    await canvas.hover();
    const first = await picture();
    expect(await canvas.evaluate(colouredShare)).toBeGreaterThan(0.05);
    const box = await canvas.boundingBox();
    await page.mouse.down();
    await page.mouse.move(box.x + box.width / 2 + 120, box.y + box.height / 2 + 30, { steps: 3 });
    await page.mouse.up();
    const dragged = await picture();
    expect(await canvas.evaluate(colouredShare)).toBeGreaterThan(0.05);
    await page.mouse.move(box.x + 10, box.y + 10);
    const released = await picture();
    await canvas.press('ArrowLeft');
    const keyed = await picture();
    await canvas.press('Home');
    const views = [first, dragged, released, keyed, await picture()];
    expect(views.map((view) => views.indexOf(view))).toEqual([0, 1, 1, 3, 0]);
    expect(events).toEqual([]);
  });

  inBrowser('on paper and without scripts the surface is a still picture', async () => {
    const [printed, plain] = [await open('report.html'), await open('report.html', { javaScriptEnabled: false })];
    await printed.page.emulateMedia({ media: 'print' });
    for (const { page } of [printed, plain]) {
      expect([await page.isVisible('#surface img'), await page.isVisible('#surface canvas')]).toEqual([true, false]);
    }
    expect(await printed.page.isVisible('.signature')).toBe(true);
  });

  inBrowser('on paper what is folded is shown, but for the raw JSON, and no table is wider than the page', async () => {
    // The width between the margins of an A4 sheet.
    const { page } = await open('report.html', { viewport: { width: 672, height: 1000 } });
    const shown = (selector) => page.locator(selector).evaluate((element) => element.checkVisibility());
    await page.evaluate(() => document.body.insertAdjacentHTML('beforeend', '<details><p id="fold">row</p></details>'));
    expect(await shown('#fold')).toBe(false);
    await page.emulateMedia({ media: 'print' });
    expect([await shown('#fold'), await shown('#provenance')]).toEqual([true, false]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(672);
  });

  inBrowser("it fits the width of a phone, and the figures' text keeps its size", async () => {
    const { page } = await open('report.html', { viewport: { width: 360, height: 740 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const scales = await page
      .locator('figure:not(#surface) img')
      .evaluateAll((images) => images.map((image) => image.width / image.naturalWidth));
    expect(Math.min(...scales)).toBeGreaterThan(0.9);
  });

  inBrowser("the antenna's and the source's names stay text, in the page and in each SVG", async () => {
    const { page, events } = await open('report.html');
    expect(await page.textContent('h1')).toBe(HOSTILE);
    expect(await page.textContent('#inputs')).toContain(HOSTILE);
    expect([await page.locator('img[onerror]').count(), await page.locator('script').count()]).toEqual([0, 1]);
    const drawings = await page.evaluate(
      (svgs) =>
        svgs
          .map((svg) => new DOMParser().parseFromString(svg, 'image/svg+xml'))
          .map((svg) => ({
            foreign: svg.querySelectorAll('parsererror, script, img, [onerror]').length,
            text: svg.documentElement.textContent,
          })),
      figureFiles().map((file) => folder.read(`out/figures/${file}`)),
    );
    expect(drawings.filter(({ foreign }) => foreign > 0)).toEqual([]);
    expect(drawings.some(({ text }) => text.includes(HOSTILE))).toBe(true);
    expect(events).toEqual([]);
  });
});
