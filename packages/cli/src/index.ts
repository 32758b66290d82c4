// The library. Everything exported here is public, and stays compatible between releases.
export {
  type Antenna,
  column,
  type Columns,
  DataError,
  defineStage,
  defineTable,
  FLAG,
  InputError,
  makeTable,
  readColumns,
  readRows,
  type Row,
  type Stage,
  type StageContext,
  tableOfRows,
  tables,
  type TableSpec,
} from '@driftbeam/core';
export type { BeamQuery } from '@driftbeam/pattern-synthesis';
export type { Calibration } from '@driftbeam/report';
export { callStage, type StageCall } from './library/call-stage';
export { loadResult, type Result } from './library/load-result';
export { type PipelineEvent, type PipelineRun, runPipeline } from './library/run-pipeline';
export { z } from 'zod';
