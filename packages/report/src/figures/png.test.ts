import { toPng } from './png';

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
