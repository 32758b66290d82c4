import { ANGLES, BELLS, defineStage, geometryOf, readGroups, tableOfRows } from '@driftbeam/core';
import { z } from 'zod';
import { bellRowsOf } from './bells-table';
import { searchOf } from './searches';

export const transitsStage = defineStage({
  name: 'transits',
  summary: "Fits each channel's transit ahead of scan-law, so that the fits are cached recording by recording",
  scope: 'recording',
  options: z.strictObject({}),
  needs: [ANGLES],
  gives: [BELLS],
  antenna: geometryOf,
  run(inputs, _options, { antenna }) {
    const passes = [...readGroups(ANGLES, inputs.angles, 'pass')];
    return {
      bells: tableOfRows(
        BELLS,
        passes.flatMap(([name, columns]) => bellRowsOf(searchOf(antenna), name, columns)),
      ),
    };
  },
});
