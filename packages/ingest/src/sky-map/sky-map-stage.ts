import { defineStage, SKY_MAPS, skyMapTable } from '@driftbeam/core';
import { skyMapOptions } from './options';
import { readSkyMapFile } from './read-sky-map';

export const skyMapStage = defineStage({
  name: 'sky-map',
  summary: 'Reads surveys of the diffuse sky, as FITS images or HEALPix tables, onto one J2000 grid',
  scope: 'file',
  options: skyMapOptions,
  needs: [],
  gives: [SKY_MAPS],
  async run(_inputs, options, { file, warn }) {
    if (!file) throw new Error('A stage of scope file was run without a file');
    return { sky_maps: skyMapTable(await readSkyMapFile(file.path, warn, options)) };
  },
});
