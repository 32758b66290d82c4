import type { SOLUTION } from '../tables/solution-tables';
import type { Row } from '../tables/spec';

export type Band = Row<typeof SOLUTION>;

export const AXES = ['scan', 'cross'] as const;
export type Axis = (typeof AXES)[number];
export const OTHER_AXIS = { scan: 'cross', cross: 'scan' } as const;
