// Where a result comes from: the site, whether its input was simulated, and what made it.
import type { Site } from '@driftbeam/core';
import { jsonText } from '../calibration/json';
import type { Calibration } from '../calibration/types';
import { listing } from './inputs';
import { type Content, type Markup, markup } from './markup';

/** The parts of the provenance that the page shows. Any may be absent. */
export interface Provenance {
  version?: string;
  inputs?: { name: string; sha256: string; kind?: string }[];
  steps?: Record<string, { options?: object }>;
}

export function siteWords({ latitude_deg, longitude_deg, height_m }: Site): string {
  const eastDeg = ((longitude_deg + 540) % 360) - 180;
  const angle = (deg: number, sides: string): string =>
    `${Number(Math.abs(deg).toFixed(5))}°\u00a0${sides[Number(deg < 0)]}`;
  return `${angle(latitude_deg, 'NS')}, ${angle(eastDeg, 'EW')}, ${height_m}\u00a0m`;
}

export function simulatedNotice({ simulated, recordings }: Calibration): Content {
  if (!simulated) return '';
  const count = recordings.filter((file) => file.simulated).length;
  const share = count < recordings.length ? ` in ${count} of the ${recordings.length} recordings` : '';
  return markup`<p class="simulated"><strong>Simulated input${share}.</strong> This page is not a measurement of a real antenna.</p>`;
}

/** An option's value in words. A description that has a name, such as a source's, is given by that name. */
function optionWords(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return value.map(optionWords).join(', ') || 'none';
  if ('name' in value) return String(value.name);
  return `(${Object.entries(value)
    .map(([key, part]) => `${key} ${optionWords(part)}`)
    .join(', ')})`;
}

export const versionWords = ({ version }: Provenance): Content => (version ? `driftbeam ${version}` : 'driftbeam');

export function provenanceListings(provenance: Provenance): Markup {
  const { inputs = [], steps = {} } = provenance;
  const hashRows = inputs.map(({ name, sha256, kind }) => [
    kind ? `${name} (${kind.replace('sky_maps', 'sky map')})` : name,
    markup`<code>${sha256}</code>`,
  ]);
  const optionRows = Object.entries(steps).flatMap(([step, { options = {} }]) => {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    return given.length > 0 ? [[step, given.map(([key, value]) => `${key}: ${optionWords(value)}`).join('; ')]] : [];
  });
  return markup`${listing('Input files', ['File', 'SHA-256'], hashRows)}
${listing('Options', ['Step', 'Options'], optionRows)}
<details class="screen-only"><summary>The whole record, as in calibration.json</summary><pre id="provenance">${jsonText(provenance)}</pre></details>`;
}
