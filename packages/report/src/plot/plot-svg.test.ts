import fc from 'fast-check';
import { equalFrame, frameOf } from '../figures/frame';
import { plotOf, seriesLayers } from './plot';
import { narrowSvg, wideSvg } from './plot-svg';
import { ticksOf } from './ticks';

const axis = (low, high) => ({ title: 'Angle (°)', range: [low, high] });

test('a tick stands where its label says', () => {
  const agrees = fc.property(
    fc.integer({ min: -1e6, max: 1e6 }),
    fc.integer({ min: 1, max: 1e4 }),
    fc.integer({ min: -6, max: 2 }),
    (start, span, power) => {
      const range = [start, start + span].map((value) => value * 10 ** power);
      const ticks = ticksOf({ range }, 6);
      expect(ticks.length).toBeGreaterThan(1);
      for (const [place, text] of ticks)
        expect((Number(text.replace('−', '-')) - range[0]) / (range[1] - range[0])).toBeCloseTo(place, 6);
    },
  );
  fc.assert(agrees, { seed: 1 });
});

test.each([
  [20, '23:00:00'],
  [7200, '23:00'],
  [2 * 86_400, '01-01 00:00'],
  [30 * 86_400, '2025-01-05'],
])('%p seconds of UTC start with the label %s', (spanS, label) => {
  const startS = Date.UTC(2024, 11, 31, 23) / 1000;
  expect(ticksOf({ range: [startS, startS + spanS], time: true }, 5)[0][1]).toBe(label);
});

test('a round beam stays round on a phone', () => {
  const plot = plotOf('Map', equalFrame(axis(-4, 4), axis(-1, 1)), { marks: [] });
  const [, x, y] = /scale\(([\d.]+),([\d.]+)\)/.exec(narrowSvg(plot));
  expect(x / y).toBeCloseTo(1, 2);
});

test("users' text stays text in both layouts", () => {
  const [frame, name] = [frameOf(axis(0, 1), axis(0, 1)), '<b>&"\u0001Ж'];
  const layers = seriesLayers(frame, [{ x: [0.5], y: [0.5], label: name, colour: 'red', style: 'dots', width: 4 }]);
  for (const draw of [wideSvg, narrowSvg])
    expect(draw(plotOf(name, frame, layers)).split('>&lt;b&gt;&amp;&quot; Ж<')).toHaveLength(3);
});
