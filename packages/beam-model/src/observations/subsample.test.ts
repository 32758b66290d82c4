import { radarPass } from '../../test/made-up-fit';
import { subsampleOf } from './subsample';

test('a subsample takes a quarter of every channel, and a short pass is its own', () => {
  const [long, short] = [9600, 600].map((count) => radarPass('night', { count }).data);
  const { channel, tau } = subsampleOf(long);
  expect(long.channels.map((_, c) => channel.filter((own) => own === c).length)).toEqual(Array(12).fill(200));
  expect(tau).toEqual(tau.toSorted());
  expect(subsampleOf(short)).toBe(short);
});
