import { SEES_GALAXY_DEG } from '@driftbeam/beam-model';
import {
  ANGLES,
  BELLS,
  DataError,
  defineStage,
  geometryOf,
  K_STR,
  kStrTable,
  LAW,
  lawTable,
  LEVELS,
  MISSES,
  PASS_FITS,
  PASSES,
  readGroups,
  readRows,
  SOLUTION,
  type StageInputs,
  SUPPORT_POINTS,
  supportPointsSchema,
  tableOfRows,
  TRANSITS,
} from '@driftbeam/core';
import { extent, groupBy } from '@driftbeam/numerics';
import { z } from 'zod';
import { surveyPass } from './bells-table';
import { DEFAULT_SEARCH_DEG, DOUBTFUL_CLEARANCE, markMainBeam, settleRivals } from './consensus';
import { rowsOfPass } from './pass-rows';
import { type PassSurvey, usedTransits } from './pass-survey';
import { tryFallingDetector, tryScales } from './scale-trials';
import { searchOf } from './searches';
import type { TransitSearch } from './transit-search';

const MAX_REASONS_SHOWN = 6;

function nothingFound(
  passes: readonly PassSurvey[],
  inputs: StageInputs,
  { geometry, antenna }: TransitSearch,
): DataError {
  const misses = readRows(MISSES, inputs.misses ?? []).map((miss) => `${miss.recording}: ${miss.explanation}`);
  const hints = new Set(
    readRows(PASSES, inputs.passes).flatMap(({ recording, hint }) => (hint ? `${recording}: ${hint}` : [])),
  );
  const reasons = [...passes.map((pass) => `${pass.name}: ${pass.rejection}`), ...hints, ...misses];
  const shown = reasons.slice(0, MAX_REASONS_SHOWN).map((reason) => `\n  ${reason}`);
  const more = reasons.length > shown.length ? `\n  and ${reasons.length - shown.length} more` : '';
  const headline =
    passes.length > 0 ? 'no transit was found, so there is no beam to measure' : 'no source crosses the beam';
  const isWide = !antenna.law && (geometry.nominal_beam?.cross_width_deg ?? 0) > SEES_GALAXY_DEG;
  const galaxy =
    isWide && passes.some(({ source }) => source !== 'sun')
      ? " In a beam this wide the Galaxy's diffuse emission can also hide a source: try a stronger one."
      : '';
  return new DataError(headline + shown.join('') + more, {
    remedy: `Check the recording's clock and channels, and the antenna's site and pointing.${galaxy}`,
  });
}

export const scanLawStage = defineStage({
  name: 'scan-law',
  summary: "Finds each channel's transit, and from them the law from frequency to angle, or a pointed beam's place",
  scope: 'joined',
  options: z.strictObject({
    method: z
      .enum(['least-squares', 'three-point'])
      .default('least-squares')
      .describe("A law through all transits, or the paper's quadratic through the strongest one and two rated points"),
    support_points: supportPointsSchema
      .optional()
      .describe("For three-point: two points to use in place of the antenna's, or all three"),
    search_deg: z
      .number()
      .positive()
      .max(30)
      .default(DEFAULT_SEARCH_DEG)
      .describe('How far from the nominal law a transit may lie'),
    try_scales: z
      .boolean()
      .default(true)
      .describe('Whether to try if the readings fit better as dB or volts, and say so'),
  }),
  needs: [ANGLES, PASSES],
  mayUse: [MISSES, BELLS],
  gives: [TRANSITS, SOLUTION, K_STR, SUPPORT_POINTS, LAW, LEVELS, PASS_FITS],
  antenna: geometryOf,
  async run(inputs, options, { antenna, warn, progress }) {
    const search = searchOf(antenna);
    const { law } = search.antenna;
    const facts = new Map(readRows(PASSES, inputs.passes).map((row) => [row.pass, row]));
    const groups = readGroups(ANGLES, inputs.angles, 'pass');
    const bells = groupBy(readRows(BELLS, inputs.bells ?? []), (row) => row.pass);
    const passes: PassSurvey[] = [];
    for (const [name, columns] of groups) {
      await progress(`pass ${passes.length + 1} of ${groups.size}`);
      const source = facts.get(name)?.source ?? name;
      passes.push(
        search.survey(name, source, columns, () => surveyPass(search, name, source, columns, bells.get(name))),
      );
    }
    passes.sort((a, b) => a.startUnixS - b.startUnixS);
    const bandOf = search.bandsOf(passes);
    for (const pass of passes) markMainBeam(search, pass, bandOf, options.search_deg);
    settleRivals(search, passes);
    for (const pass of passes.filter(({ rejection }) => rejection)) {
      const { name, source, columns } = pass;
      const resurvey = (power: Float64Array): PassSurvey => {
        const turned = { ...columns, power };
        return search.survey(name, source, turned, () => surveyPass(search, name, source, turned));
      };
      pass.rejection = tryFallingDetector(search, pass, resurvey) ?? pass.rejection;
    }
    const found = passes.filter((pass) => !pass.rejection);
    if (found.length === 0) throw nothingFound(passes, inputs, search);
    const clearest = extent(found.flatMap(usedTransits).map(({ gaussian }) => gaussian.clearance))[1];
    if (clearest < DOUBTFUL_CLEARANCE && found.every((pass) => usedTransits(pass).length < search.confirmingChannels)) {
      warn(
        'weak-transit',
        'The transit barely stands out, and a drift of the gain could imitate it. Confirm it with another pass.',
      );
    }
    if (options.support_points && (options.method !== 'three-point' || !law)) {
      warn(
        'option-unused',
        'support_points serve only the three-point law of a frequency-scanned antenna, and were not used.',
      );
    }

    const other = options.try_scales
      ? tryScales(antenna, found, ({ name }) => facts.get(name)?.source_size_deg ?? 0)
      : undefined;
    if (other) warn('better-explanation', other.words);

    const first = search.solve(found, bandOf, options, warn);
    const rows = passes.map((pass) => rowsOfPass(pass, first.bands, warn));
    const bands = first.bands.map(({ band }) => ({ ...band, method: options.method, doubt: other?.widthError ?? 0 }));
    const transits = rows.flatMap((own) => own.transits);
    return {
      transits: tableOfRows(TRANSITS, transits),
      solution: tableOfRows(SOLUTION, bands),
      k_str: kStrTable(first.kStr),
      support_points: tableOfRows(SUPPORT_POINTS, first.supportPoints),
      law: law ? lawTable(law, bands[0], first.kStr, transits) : tableOfRows(LAW, []),
      levels: tableOfRows(
        LEVELS,
        rows.flatMap((own) => own.levels),
      ),
      pass_fits: tableOfRows(
        PASS_FITS,
        rows.flatMap((own) => own.fits),
      ),
    };
  },
});
