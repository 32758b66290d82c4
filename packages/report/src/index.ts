export type * from './calibration/types';
export * from './compare';
export { stampProvenance } from './provenance';
export { reportStage } from './report-stage';
export { formatSummary } from './summary';
export { toParquet } from './tables/parquet';
