export { compareSeries } from './series';
export { seriesFiles } from './series-files';
export { formatSeries } from './series-text';
