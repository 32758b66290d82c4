import { COLOUR, type Series } from '../figures/chart';
import { frameOf, pixelY, type Points, type Range, rangeOf } from '../figures/frame';
import { type Label, type Plot, plotOf, seriesLayers } from '../plot/plot';
import type { ChangeVerdict } from './change';
import type { Comparison } from './comparison';
import { rowLabels, sigmasText } from './comparison-text';
import { isShared, type LawDifference } from './law-change';

const ROW_PX = 24;
/** A larger change is drawn at the edge, so that the threshold stays legible. */
const MOST_SIGMAS = 10;

const PALE = '#dcecf7';

function lawPanel({ law, threshold_sigmas: threshold, changes }: Comparison): Plot {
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
    { sigmas: threshold, colour: PALE },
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
    ...bands.map(({ sigmas, colour }): Series => ({
      ...outline(sigmas),
      label: `± ${sigmas} σ`,
      colour,
      style: 'area',
      width: 0,
    })),
    { x: frame.x.range, y: [0, 0], colour: COLOUR.black, style: 'line', width: 1 },
    { label: 'Not compared', x, y: law.map((p) => p.change_deg), colour: COLOUR.grey, style: 'dashed', width: 1 },
    { label: 'Shared channels', x, y: shared, colour: COLOUR.blue, style: 'dots', width: 5 },
    strip('Observed in A', 'observed_a', 0.08, COLOUR.orange),
    strip('Observed in B', 'observed_b', 0.035, COLOUR.purple),
  ];
  const title = `Change in the scan law${changes[0].reason ? ` (cannot tell: ${changes[0].reason})` : ''}`;
  return plotOf(title, frame, seriesLayers(frame, series));
}

function sigmaPanel({ changes, threshold_sigmas: threshold }: Comparison): Plot {
  const range: Range = [-MOST_SIGMAS - 0.5, MOST_SIGMAS + 0.5];
  const rows: Range = [changes.length - 0.5, -0.5];
  const title = `B less A (σ). Shaded: unchanged. Changes over ${MOST_SIGMAS} σ are drawn at the edge`;
  const names = rowLabels(changes).map((label, i): [number, string] => [i, label]);
  const frame = frameOf({ title, range }, { title: '', range: rows, names }, ROW_PX * changes.length);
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
  const labels = changes.map(({ sigmas, verdict }, i): Label => {
    const text = sigmas === null ? verdict : `${verdict}, ${sigmasText(sigmas)} σ`;
    return { text, x: frame.width + 14, y: pixelY(frame, i), align: 'left' };
  });
  const layers = seriesLayers(frame, [
    { ...quiet, colour: PALE, style: 'area', width: 0 },
    { x: [0, 0], y: rows, colour: COLOUR.black, style: 'line', width: 1 },
    dots('unchanged', COLOUR.blue, 'dots'),
    dots('cannot tell', COLOUR.grey, 'dots'),
    dots('changed', COLOUR.vermilion, 'squares'),
  ]);
  return plotOf('Change in each figure', frame, { ...layers, labels });
}

/** The law's difference, if there is a law, above the changes in sigmas. */
export const comparisonPlots = (comparison: Comparison): Plot[] => [
  ...(comparison.law.length > 0 ? [lawPanel(comparison)] : []),
  sigmaPanel(comparison),
];
