import type { Mark, Spec } from 'vega';
import { chartSpec, COLOUR, type Series, seriesLayers } from '../figures/chart';
import { type Frame, frameOf, linePath, pixelX, pixelY, type Points, type Range, rangeOf } from '../figures/frame';
import type { ChangeVerdict } from './change';
import type { Comparison } from './comparison';
import { rowLabels, sigmasText } from './comparison-text';
import { isShared, type LawDifference } from './law-change';

const ROW_PX = 24;
const GAP_PX = 96;
/** A larger change is drawn at the edge, so that the threshold stays legible. */
const MOST_SIGMAS = 10;

const area = (frame: Frame, outline: Points, fill: string): Mark => ({
  type: 'path',
  encode: { enter: { path: { value: `${linePath(frame, outline)}Z` }, fill: { value: fill } } },
});

const note = (text: string, x: number, y: number, align: 'left' | 'right'): Mark => ({
  type: 'text',
  encode: {
    enter: {
      text: { value: text },
      x: { value: x },
      y: { value: y },
      align: { value: align },
      baseline: { value: 'middle' },
      fontSize: { value: 12 },
    },
  },
});

function lawPanel({ law, threshold_sigmas: threshold, changes }: Comparison): Spec {
  const observed = law.filter((point) => point.observed_a || point.observed_b);
  const focus = observed.length > 0 ? observed : law;
  const frequencies = (points: LawDifference[]): number[] => points.map((point) => point.frequency_mhz);
  const edge = (point: LawDifference, sigmas: number): number => point.change_deg + sigmas * (point.sigma_deg ?? 0);
  const reach = focus.flatMap((point) => [edge(point, -threshold), edge(point, threshold)]);
  const frame = frameOf(
    { title: 'Frequency (MHz)', range: rangeOf(frequencies(focus), 0.15) },
    { title: 'Scan angle, B less A (°)', range: rangeOf([0, ...reach], 0.2) },
    240,
  );
  const [x, [bottom, top]] = [frequencies(law), frame.y.range];
  const bands = [
    { sigmas: threshold, colour: '#dcecf7' },
    { sigmas: 1, colour: '#9fcbe8' },
  ].filter(() => law.some((point) => point.sigma_deg !== null));
  const outline = (sigmas: number): Points => ({
    x: [...x, ...x.toReversed()],
    y: [...law.map((point) => edge(point, sigmas)), ...law.toReversed().map((point) => edge(point, -sigmas))],
  });
  const strip = (label: string, key: 'observed_a' | 'observed_b', height: number, colour: string): Series => {
    const y = law.map((point) => (point[key] ? bottom + height * (top - bottom) : NaN));
    return { label, x, y, colour, style: 'squares', width: 5 };
  };
  const shared = law.map((point) => (isShared(point) ? point.change_deg : NaN));
  const series: Series[] = [
    // Out of sight below the frame: these only put the bands in the legend.
    ...bands.map(({ sigmas, colour }): Series => {
      return { label: `± ${sigmas} σ`, x: [x[0]], y: [2 * bottom - top], colour, style: 'squares', width: 12 };
    }),
    { x: frame.x.range, y: [0, 0], colour: COLOUR.black, style: 'line', width: 1 },
    { label: 'Not compared', x, y: law.map((p) => p.change_deg), colour: COLOUR.grey, style: 'dashed', width: 1 },
    { label: 'Shared channels', x, y: shared, colour: COLOUR.blue, style: 'dots', width: 5 },
    strip('Observed in A', 'observed_a', 0.08, COLOUR.orange),
    strip('Observed in B', 'observed_b', 0.035, COLOUR.purple),
  ];
  const marks = bands.map(({ sigmas, colour }) => area(frame, outline(sigmas), colour));
  const title = `Change in the scan law${changes[0].reason ? ` (cannot tell: ${changes[0].reason})` : ''}`;
  return chartSpec(title, frame, { marks }, seriesLayers(frame, series));
}

function sigmaPanel({ changes, threshold_sigmas: threshold }: Comparison): Spec {
  const range: Range = [-MOST_SIGMAS - 0.5, MOST_SIGMAS + 0.5];
  const rows: Range = [changes.length - 0.5, -0.5];
  const title = `B less A (σ). Shaded: unchanged. Changes over ${MOST_SIGMAS} σ are drawn at the edge`;
  const frame = frameOf({ title, range }, { title: '', range: rows }, ROW_PX * changes.length);
  const dots = (verdict: ChangeVerdict, colour: string, style: Series['style']): Series => ({
    x: changes.map((row) => Math.max(-MOST_SIGMAS, Math.min(row.sigmas ?? NaN, MOST_SIGMAS))),
    y: changes.map((row, i) => (row.verdict === verdict ? i : NaN)),
    colour,
    style,
    width: 10,
  });
  const edge = changes.flatMap((row, i) =>
    [i - 0.5, i + 0.5].map((y) => ({ x: row.threshold_sigmas ?? threshold, y })),
  );
  const outline = [...edge, ...edge.toReversed().map(({ x, y }) => ({ x: -x, y }))];
  const quiet = { x: outline.map(({ x }) => x), y: outline.map(({ y }) => y) };
  const spec = chartSpec(
    'Change in each figure',
    frame,
    { marks: [area(frame, quiet, '#dcecf7')] },
    seriesLayers(frame, [
      ...changes.map((_, i): Series => ({ x: range, y: [i, i], colour: '#d0d0d0', style: 'line', width: 0.5 })),
      { x: [0, 0], y: rows, colour: COLOUR.black, style: 'line', width: 1 },
      dots('unchanged', COLOUR.blue, 'dots'),
      dots('cannot tell', COLOUR.grey, 'dots'),
      dots('changed', COLOUR.vermilion, 'squares'),
    ]),
  );
  const words = rowLabels(changes).flatMap((label, i) => {
    const { sigmas, verdict } = changes[i];
    const outcome = sigmas === null ? verdict : `${verdict}, ${sigmasText(sigmas)} σ`;
    const y = pixelY(frame, i);
    return [note(label, -8, y, 'right'), note(outcome, pixelX(frame, range[1]) + 14, y, 'left')];
  });
  return { ...spec, axes: spec.axes?.slice(0, 1), marks: [...(spec.marks ?? []), ...words] };
}

/** The law's difference, if there is a law, above the changes in sigmas. */
export function comparisonChart(comparison: Comparison): Spec {
  const panels = [...(comparison.law.length > 0 ? [lawPanel(comparison)] : []), sigmaPanel(comparison)];
  const topOf = (i: number): number => i * (Number(panels[0].height) + GAP_PX);
  const marks = panels.map(({ width, height, scales, axes, legends, marks }, i) => ({
    type: 'group',
    signals: [
      { name: 'width', value: width },
      { name: 'height', value: height },
    ],
    encode: { enter: { y: { value: topOf(i) }, width: { value: width }, height: { value: height } } },
    ...{ scales, axes, legends, marks },
  })) as Mark[];
  const last = panels.length - 1;
  const { width, height, autosize, background, config } = panels[last];
  const longest = Math.max(...rowLabels(comparison.changes).map((label) => label.length));
  const padding = { left: 16 + 6.5 * longest, right: 164, top: 34, bottom: 48 };
  return { width, height: topOf(last) + Number(height), autosize, background, config, padding, marks };
}
