// One figure through the results.
import { COLOUR, type Series as Drawn } from '../../figures/chart';
import { type Axis, frameOf, rangeOf } from '../../figures/frame';
import { dotsWithBars } from '../../figures/series';
import { type Plot, plotOf, seriesLayers } from '../../plot/plot';
import { titleOf, unitOf } from './series-wording';
import type { Series, SeriesFigure, SeriesPoint, SeriesResult } from './types';

const HEIGHT_PX = 150;
/** The letters that have room under the axis. */
const LONGEST_TITLE = 42;
const CROWDED_POINTS = 60;

const KINDS = [
  { kind: 'tested', label: '', colour: COLOUR.blue, style: 'dots' },
  { kind: 'outlier', label: 'Stands apart', colour: COLOUR.vermilion, style: 'squares' },
  { kind: 'left out', label: 'Not tested', colour: COLOUR.grey, style: 'dots' },
] as const;

/** The results by number, each with its source where those tell them apart and there is room. */
function resultAxis(results: readonly SeriesResult[]): Axis {
  const sources = results.map((one) => (one.sources.length === 1 ? one.sources[0] : `${one.sources.length} sources`));
  const key = sources.map((source, i) => `${i + 1}: ${source}`).join(', ');
  return {
    title: key.length <= LONGEST_TITLE && new Set(sources).size > 1 ? key : 'Number of the result',
    range: [0.5, results.length + 0.5],
    names: results.map((_, i) => [i + 1, `${i + 1}`]),
  };
}

/** The common value. A step is drawn upright, half way between the results on each side. */
function courseOf({ points, steps }: SeriesFigure, places: readonly number[]): Drawn {
  const fitted = points.flatMap(({ result, expected }) =>
    expected === null ? [] : { result, x: places[result], y: expected },
  );
  const course = fitted.flatMap((point, i) => {
    if (!steps.some(({ first_result }) => first_result === point.result)) return point;
    const x = (fitted[i - 1].x + point.x) / 2;
    return [{ ...fitted[i - 1], x }, { ...point, x }, point];
  });
  return { x: course.map(({ x }) => x), y: course.map(({ y }) => y), colour: COLOUR.black, style: 'line', width: 1.2 };
}

export function seriesPlot({ results, layout }: Series, figure: SeriesFigure): Plot {
  const dated = layout === 'over time';
  const places = results.map(({ time_utc }, i) => (dated ? Date.parse(time_utc ?? '') / 1000 : i + 1));
  const kindOf = ({ result, left_out }: SeriesPoint): string =>
    left_out ? 'left out' : figure.outliers.some((outlier) => outlier.result === result) ? 'outlier' : 'tested';
  const drawn = KINDS.flatMap(({ kind, label, colour, style }) => {
    const points = figure.points
      .filter((point) => kindOf(point) === kind)
      .map(({ result, value, sigma }) => ({ x: places[result], y: value, sigma: sigma ?? NaN }));
    const [bars, dots] = dotsWithBars(points, label, colour, figure.points.length > CROWDED_POINTS ? 3 : 6);
    return [bars, { ...dots, style }];
  });
  drawn.unshift(courseOf(figure, places));
  const frame = frameOf(
    dated ? { title: 'Date (UTC)', range: rangeOf(places, 0.06), time: true } : resultAxis(results),
    {
      title: '',
      range: rangeOf(
        drawn.flatMap(({ y }) => Array.from(y)),
        0.06,
      ),
    },
    HEIGHT_PX,
  );
  return plotOf(`${titleOf(figure)} (${unitOf(figure).replace('deg', '°')})`, frame, seriesLayers(frame, drawn));
}
