export { simulateStage } from './simulate-stage';
export { prepareSimulation } from './simulation';
export { writeSimulation } from './write-simulation';
export { WEATHER_FILE } from './weather';
export { FAULT_NAMES } from './faults/kinds';
export { FORMATS } from './options';
