// Prints each catalogue source's diffuse_sky, for presets/sources.yaml:
//   node tools/diffuse-sky.mjs haslam-408.fits stockert-1420.fits
// The files are the 408 MHz and 1420 MHz all-sky surveys as the MPIfR's survey sampler gives them.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
/** The sampler's 408 MHz file names no unit. */
const HASLAM_KELVIN_PER_UNIT = 0.1;
/** Wide enough that the surveys' noise and resolutions do not show in the index. */
const INDEX_WIDTH_DEG = 10;

async function loadCode() {
  // Inside the checkout, where the bundle finds the presets.
  const folder = mkdtempSync(join(root, 'node_modules', '.driftbeam-diffuse-'));
  const outfile = join(folder, 'code.mjs');
  const contents = `
    export { loadSources } from './packages/core/src';
    export { readSkyMapFile } from './packages/ingest/src/sky-map/read-sky-map';
    export { CATALOGUE_WIDTHS_DEG } from './packages/planner/src/diffuse-sky';
    export { skyStructure } from './packages/planner/src/sky-structure';`;
  try {
    await build({
      stdin: { contents, resolveDir: root },
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      banner: {
        js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
      },
    });
    const code = await import(pathToFileURL(outfile).href);
    return { ...code, sources: code.loadSources(undefined, '.') };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const files = process.argv.slice(2);
if (files.length !== 2) {
  console.error('Usage: node tools/diffuse-sky.mjs haslam-408.fits stockert-1420.fits');
  process.exit(2);
}
const { sources, readSkyMapFile, skyStructure, CATALOGUE_WIDTHS_DEG } = await loadCode();
const warn = (_code, message) => console.error(message);
const low = await readSkyMapFile(files[0], warn, { kelvin_per_unit: HASLAM_KELVIN_PER_UNIT });
const high = await readSkyMapFile(files[1], warn);
for (const source of sources.filter(({ body }) => !body)) {
  const rmsK = (map, widthDeg) => skyStructure(map, source, { scanWidthDeg: widthDeg, crossWidthDeg: widthDeg });
  const index =
    Math.log(rmsK(high, INDEX_WIDTH_DEG) / rmsK(low, INDEX_WIDTH_DEG)) / Math.log(high.frequencyMhz / low.frequencyMhz);
  const listed = CATALOGUE_WIDTHS_DEG.map((widthDeg) => Number(rmsK(low, widthDeg).toPrecision(2)));
  console.log(
    `${source.name}: diffuse_sky: { rms_k: [${listed.join(', ')}], spectral_index: ${Number(index.toFixed(1))} }`,
  );
}
