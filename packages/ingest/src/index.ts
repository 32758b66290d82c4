export { readWholeTable } from './binary';
export type { WholeTable } from './binary/typed-table';
export { flagStage } from './flag/flag-stage';
export { ingestStage } from './ingest-stage';
