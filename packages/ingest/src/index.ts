export { flagStage } from './flag/flag-stage';
export { ingestStage } from './ingest-stage';
