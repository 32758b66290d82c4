export { Cache } from './cache/cache';
export { loadPipeline, type PipelineSource, readPipelineFile } from './definition/load-pipeline';
export type { Pipeline, RegisteredStage, Step } from './definition/pipeline';
export { type Publication, publishResults, type Result } from './result/publish-results';
export type { ResultFile } from './result/result-folder';
export type { RunEvent, StepOutcome } from './run/events';
export { runPipeline, type RunSettings } from './run/run-pipeline';
export type { Selection } from './run/selection';
