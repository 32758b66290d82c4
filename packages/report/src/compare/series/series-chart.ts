// One figure through the results. It is narrow, so that its text keeps its size on a phone.
import { extent } from '@driftbeam/numerics';
import type { Axis, Mark, Scale, Spec } from 'vega';
import { COLOUR } from '../../figures/chart';
import type { Series, SeriesFigure, SeriesResult } from './types';

const SIZE = { width: 310, height: 150 };
const PADDING = { left: 62, right: 28, top: 8, bottom: 42 };
const DAY_MS = 86_400_000;
const MOST_TICKS = 4;

const POINT_COLOUR = { tested: COLOUR.blue, outlier: COLOUR.vermilion, leftOut: COLOUR.grey };

function padded(values: readonly number[]): number[] {
  const [low, high] = extent(values);
  const margin = 0.06 * (high - low) || 1e-3;
  return [low - margin, high + margin];
}

/** A result's number, over its source where those tell the results apart and there is room. */
function tickLabels(results: readonly SeriesResult[]): string[][] {
  const sources = results.map((one) => (one.sources.length === 1 ? one.sources[0] : `${one.sources.length} sources`));
  const areShown = results.length <= MOST_TICKS + 1 && new Set(sources).size > 1;
  return sources.map((source, i) => (areShown ? [`${i + 1}`, source] : [`${i + 1}`]));
}

function horizontal(results: readonly SeriesResult[], places: readonly number[], dated: boolean): [Scale[], Axis] {
  const axis = { scale: 'x', orient: 'bottom', labelOverlap: true, labelSeparation: 8 } as const;
  if (!dated) {
    const domain = [0.5, places.length + 0.5];
    const scale: Scale = { name: 'x', type: 'linear', domain, range: 'width', zero: false };
    const encode = { labels: { update: { text: { scale: 'label', field: 'value' }, lineBreak: { value: '\n' } } } };
    const labels = tickLabels(results);
    const title = labels[0].length > 1 ? undefined : 'Number of the result';
    const label: Scale = {
      name: 'label',
      type: 'ordinal',
      domain: [...places],
      range: labels.map((lines) => lines.join('\n')),
    };
    return [[scale, label], { ...axis, values: [...places], labelLimit: 100, grid: false, title, encode }];
  }
  const [first, last] = extent(places).map((ms) => Math.ceil(ms / DAY_MS));
  const everyDays = Math.max(1, Math.ceil((last - first) / MOST_TICKS));
  const values = Array.from(
    { length: Math.ceil((last - first) / everyDays) },
    (_, i) => (first + i * everyDays) * DAY_MS,
  );
  const domain = padded([...places, first * DAY_MS]);
  return [
    [{ name: 'x', type: 'utc', domain, range: 'width' }],
    {
      ...axis,
      values: values.length > 0 ? values : [first * DAY_MS],
      format: last - first > 300 ? '%b %Y' : '%b %-d',
      title: 'Date (UTC)',
    },
  ];
}

export function seriesChart({ results, layout }: Series, figure: SeriesFigure): Spec {
  const dated = layout === 'over time';
  const places = results.map(({ time_utc }, i) => (dated ? Date.parse(time_utc ?? '') : i + 1));
  const points = figure.points.map(({ result, value, sigma, left_out }) => {
    const isOutlier = figure.outliers.some((outlier) => outlier.result === result);
    const kind = left_out ? 'leftOut' : isOutlier ? 'outlier' : 'tested';
    const shape = { tested: 'circle', outlier: 'square', leftOut: 'diamond' }[kind];
    return {
      x: places[result],
      y: value,
      low: value - (sigma ?? 0),
      high: value + (sigma ?? 0),
      colour: POINT_COLOUR[kind],
      shape,
    };
  });
  const fitted = figure.points.flatMap(({ result, expected }) =>
    expected === null ? [] : { result, x: places[result], y: expected },
  );
  // A step is drawn upright, half way between the results on each side.
  const course = fitted.flatMap((point, i) => {
    if (!figure.steps.some(({ first_result }) => first_result === point.result)) return point;
    const x = (fitted[i - 1].x + point.x) / 2;
    return [{ ...fitted[i - 1], x }, { ...point, x }, point];
  });
  const [xScales, xAxis] = horizontal(results, places, dated);
  const [x, y] = ['x', 'y'].map((field) => ({ scale: field, field }));
  const isCrowded = points.length > 60;
  const marks: Mark[] = [
    {
      type: 'line',
      from: { data: 'course' },
      encode: { enter: { x, y, stroke: { value: COLOUR.black }, strokeWidth: { value: 1.2 } } },
    },
    {
      type: 'rule',
      from: { data: 'points' },
      encode: {
        enter: {
          x,
          y: { scale: 'y', field: 'low' },
          y2: { scale: 'y', field: 'high' },
          stroke: { field: 'colour' },
          strokeOpacity: { value: isCrowded ? 0.3 : 1 },
        },
      },
    },
    {
      type: 'symbol',
      from: { data: 'points' },
      encode: {
        enter: { x, y, fill: { field: 'colour' }, shape: { field: 'shape' }, size: { value: isCrowded ? 9 : 32 } },
      },
    },
  ];
  const domain = padded([...points.flatMap(({ low, high }) => [low, high]), ...course.map((point) => point.y)]);
  return {
    ...SIZE,
    autosize: 'none',
    padding: PADDING,
    background: 'white',
    config: { axis: { grid: true, gridColor: '#e8e8e8', labelFontSize: 13, titleFontSize: 13, titleFontWeight: 400 } },
    data: [
      { name: 'points', values: points },
      { name: 'course', values: course },
    ],
    scales: [...xScales, { name: 'y', type: 'linear', domain, range: 'height', zero: false }],
    axes: [xAxis, { scale: 'y', orient: 'left', tickCount: 4 }],
    marks,
  };
}
