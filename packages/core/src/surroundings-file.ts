import type { Stage } from './stage';
import { RECORDINGS } from './tables/recording-tables';
import { SKY_MAPS, WEATHER } from './tables/surroundings-tables';

/** The kind of table that a stage's files become, if they are sky maps or weather and not recordings. */
export function surroundingsKindOf({ scope, gives }: Stage): string | undefined {
  const names = gives.map(({ name }) => name);
  if (scope !== 'file' || names.includes(RECORDINGS.name)) return undefined;
  return names.find((name) => name === SKY_MAPS.name || name === WEATHER.name);
}
