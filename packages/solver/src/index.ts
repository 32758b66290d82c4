export {
  type CovarianceFactor,
  dot,
  factorInPlace,
  sigmaOf,
  solveLower,
  solveUpper,
  squareFactor,
} from './algebra/cholesky';
export { near, placedAt, type Prior } from './algebra/priors';
export { addColumns, packColumns, type Run } from './algebra/sparse';
export { reduce } from './equations/eliminate';
export { type GroupEquations, writeEquations } from './equations/equations';
export { type Estimate, evidenceOfScatter, solveAlone } from './equations/solve-alone';
export { errorSources } from './error-sources';
export { type Group, localValues } from './group';
export { type Solved, Solver } from './iteration/solver';
export { type FlickeringProcess, learnProcess, type ProcessBounds } from './noise/learn-process';
export { weigh } from './noise/weighting';
export { type Faint, type IterationFlags, type PriorChoice, type Problem, SolverFailure } from './problem';
export type { Block, Rows } from './rows';
export { fitLinear, fitRobustly } from './small-fit';
