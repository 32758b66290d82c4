import {
  ANGLES,
  type Antenna,
  BUDGET,
  CUTS,
  defineStage,
  FIGURES,
  FILES,
  FLAG_COUNTS,
  K_STR,
  LAW,
  LEVELS,
  MISSES,
  NOTES,
  PASS_FITS,
  PASS_FRAMES,
  PASSES,
  PATTERN,
  RECORDINGS,
  SECTION_PATHS,
  SECTIONS,
  SHAPE,
  SOLUTION,
  type StageOutputs,
  STRETCHES,
  SUPPORT_POINTS,
  tableOfRows,
  TRANSITS,
  WIDTHS,
} from '@driftbeam/core';
import { z } from 'zod';
import { jsonText } from './calibration/json';
import { joinBeamModels, reportParts } from './receivers/parts';
import { joinCalibrations } from './receivers/views';
import { CALIBRATION_PATH, textFile } from './result-file';

export const reportStage = defineStage({
  name: 'report',
  summary: 'Writes calibration.json, the beam model, the tables, the figures and report.html',
  scope: 'joined',
  options: z.strictObject({
    html: z.boolean().default(true).describe('Also write report.html, the figures, the tables and the exports'),
  }),
  needs: [
    RECORDINGS,
    PASSES,
    ANGLES,
    TRANSITS,
    SOLUTION,
    K_STR,
    SUPPORT_POINTS,
    LAW,
    LEVELS,
    PASS_FITS,
    SECTIONS,
    SHAPE,
    FIGURES,
    PATTERN,
    CUTS,
    SECTION_PATHS,
    NOTES,
  ],
  // A pipeline need not have a flag step.
  mayUse: [FLAG_COUNTS, MISSES, BUDGET, WIDTHS, STRETCHES, PASS_FRAMES],
  gives: [FILES],
  antenna: (antenna): Antenna => antenna,
  async run(inputs, options, { antenna, progress }): Promise<StageOutputs> {
    const parts = reportParts([...reportStage.needs, ...(reportStage.mayUse ?? [])], inputs, antenna);
    const calibration = joinCalibrations(parts);
    const files = [
      textFile(CALIBRATION_PATH, jsonText(calibration)),
      textFile('beam-model.json', jsonText(joinBeamModels(parts, antenna))),
    ];
    if (options.html) {
      // No other run needs to read the code that draws.
      const { fullReport } = await import('./full-report');
      files.push(...(await fullReport(inputs, calibration, antenna, progress, parts)));
    }
    return { [FILES.name]: tableOfRows(FILES, files) };
  },
});
