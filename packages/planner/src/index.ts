export { dateRange, MOST_DAYS } from './dates';
export { DEFAULT_MARGIN_DEG } from './fan-passes';
export { makePlan } from './make-plan';
export { readPlan } from './read-plan';
export type { Plan, PlannedPass, PlannedPointing, PlanRequest } from './types';
