export { readWholeTable } from './binary';
export type { WholeTable } from './binary/typed-table';
export { countFlags } from './flag/count-flags';
export { flagStage } from './flag/flag-stage';
export { ingestStage } from './ingest-stage';
export { readSkyMapFile, type SkyMapFile } from './sky-map/read-sky-map';
export { skyMapStage } from './sky-map/sky-map-stage';
export { weatherStage } from './weather/weather-stage';
