import { Resvg } from '@resvg/resvg-js';
import { toPng } from './png';
import { encodePng } from './png-file';

const drawn = async (text, family = 'sans-serif') =>
  Buffer.from(
    await toPng(
      `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><text y="20" font-family="${family}">${text}</text></svg>`,
    ),
  );

test('a PNG is twice the size, and keeps its text whatever font is asked for', async () => {
  const png = await drawn('Ж');
  expect([png.toString('ascii', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(['PNG', 180, 60]);
  expect(png.equals(await drawn('≤'))).toBe(false);
  expect(png.equals(await drawn('Ж', 'No Such Font'))).toBe(true);
});

test("resvg's decoder reads back the pixels that were encoded", async () => {
  const [width, height] = [7, 5];
  const pixels = Buffer.from(
    Array.from({ length: 4 * width * height }, (_, i) => (i % 4 === 3 ? 255 : (37 * i) % 256)),
  );
  const href = `data:image/png;base64,${Buffer.from(await encodePng(Buffer.from(pixels), width, height)).toString('base64')}`;
  const size = `width="${width}" height="${height}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size}><image ${size} image-rendering="optimizeSpeed" href="${href}"/></svg>`;
  expect([...new Resvg(svg, { font: { loadSystemFonts: false } }).render().pixels]).toEqual([...pixels]);
});
