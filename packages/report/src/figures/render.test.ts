import { toSvg } from './render';

test('a figure that cannot be drawn fails', async () => {
  const data = [{ name: 'd', values: [{}], transform: [{ type: 'formula', as: 'x', expr: 'datum.absent.part' }] }];
  await expect(toSvg({ data })).rejects.toMatchObject({ message: expect.stringContaining('part') });
});
