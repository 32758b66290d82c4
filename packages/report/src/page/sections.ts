// The sections between the verdict and the inputs, in the order in which an engineer needs them.
import { byKind } from '@driftbeam/beam-model';
import type { Antenna } from '@driftbeam/core';
import type { Chart } from '../figures/report-chart';
import { comparedPasses } from '../findings/compared-passes';
import { passTable } from '../pass-wording';
import type { ReportPart } from '../receivers/parts';
import { BUDGET_NOTE, budgetSection } from './budget-section';
import { underReceiver } from './by-receiver';
import { CORRECTION_NOTE, correctionSection } from './correction-section';
import { definitionsOf } from './definitions';
import { type DrawnChart, figureOf } from './figure';
import { listing } from './inputs';
import { lawSection } from './law-section';
import { type Content, markup } from './markup';
import { sensitivitySection } from './sensitivity-section';

export type Section = [id: string, title: string, body: Content];

function passListing({ calibration }: ReportPart): Content {
  const { heads, rows } = passTable({ ...calibration, passes: comparedPasses(calibration) });
  return listing(calibration.passes.length > 1 ? 'Each pass against the solution' : 'The pass', heads, rows);
}

export function findingSections(
  antenna: Antenna,
  parts: readonly ReportPart[],
  charts: readonly DrawnChart[],
): Section[] {
  const chartsOf = (section: Chart['section'], { name }: ReportPart): DrawnChart[] =>
    charts.filter((chart) => chart.section === section && chart.receiver === name);
  const figures =
    (section: Chart['section']) =>
    (part: ReportPart): Content =>
      chartsOf(section, part).map(figureOf);
  /** Each receiver's share of a section, under its name, and then a note for all. */
  const section = (
    id: string,
    title: string,
    contents: ((part: ReportPart) => Content)[],
    note: Content = '',
  ): Section[] => {
    const body = parts.flatMap((part) =>
      underReceiver(
        part.name,
        contents.map((contentOf) => contentOf(part)),
      ),
    );
    return body.length > 0 ? [[`section-${id}`, title, [body, note]]] : [];
  };
  const selection = (part: ReportPart): Content => {
    const shown = chartsOf('recordings', part).filter((chart) => chart.name.startsWith('power-')).length;
    const { length } = part.calibration.passes;
    return shown < length
      ? markup`<p class="quiet note">Shown: ${shown} of the ${length} passes, the strongest of each source and band first, then those with a fault.</p>`
      : '';
  };
  return [
    ...byKind(
      {
        'frequency-scanned': (own) =>
          section('law', 'Scan law', [(part) => lawSection(own, part.calibration), figures('law')]),
        pointed: (own) =>
          section('pointing', 'Pointing correction', [(part) => correctionSection(own, part)], CORRECTION_NOTE),
      },
      antenna,
    ),
    ...section('budget', 'Error budget', [(part) => budgetSection(part.calibration)], BUDGET_NOTE),
    ...section('band', 'Width and sensitivity', [figures('band'), sensitivitySection]),
    ['section-angles', 'The angles', definitionsOf(antenna)],
    ...section('agreement', 'Pass by pass', [figures('agreement'), passListing]),
    ...section('pattern', 'Pattern', [figures('pattern')]),
    ...section('recordings', 'Recorded power', [selection, figures('recordings')]),
    ...section('residuals', 'Residuals', [figures('residuals')]),
  ];
}
