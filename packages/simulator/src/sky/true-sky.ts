import { DEG_PER_RAD, loadSources, SKY_GRID, type SkyMap, type Source } from '@driftbeam/core';
import type { Settings } from '../options';
import { Random } from '../random';
import type { BeamFigures } from '../true-beam';
import { type SkyModel, unitVector, usualSkyK } from './emission';
import { madeUpSky } from './made-up-sky';
import { randomField } from './random-field';
import { type Place, type Survey, surveyedSky } from './surveyed-sky';

const { asin, atan2, exp, floor, log, max, min, sqrt } = Math;
const { stepDeg: STEP_DEG, columns: COLUMNS, rows: ROWS } = SKY_GRID;

/** The finest structure that the grid can hold. */
const FINEST_DEG = 2 * STEP_DEG;
/** For the Irkutsk fan, structure runs from 0.5° to 16°, and the index's from 2° to 16°. */
const [STRUCTURE_OCTAVES, INDEX_OCTAVES] = [6, 4];
/** The Galaxy at 408 MHz near the bright sources, as a round figure. */
const TYPICAL_SKY_K = 50;

/** The Galaxy as it really is, fixed to the stars. It is worked out on the maps' grid, at the nodes that are looked at. */
export class TrueSky {
  /** Set by `look`: the brightness at `frequencyMhz` less the cosmic background, and its spectral index. */
  readonly seen = { brightnessK: NaN, index: NaN };
  /** That pair for each node. A brightness of 0 is yet to be worked out. */
  private readonly nodes = new Float32Array(2 * COLUMNS * ROWS);

  constructor(
    private readonly model: SkyModel,
    readonly frequencyMhz: number,
    /** The temperature that a recording gives as a power of 1. */
    readonly unitK: number,
    readonly surveys: Survey[],
  ) {}

  /** Along a J2000 unit vector. */
  look(x: number, y: number, z: number): void {
    const { nodes, seen } = this;
    const across = (DEG_PER_RAD * atan2(y, x) + 360) / STEP_DEG;
    const up = min((DEG_PER_RAD * asin(max(-1, min(z, 1))) + 90) / STEP_DEG, ROWS - 1.000001);
    const column = floor(across);
    const row = floor(up);
    seen.brightnessK = seen.index = 0;
    for (let corner = 0; corner < 4; corner++) {
      const weight = (corner & 1 ? across - column : column + 1 - across) * (corner & 2 ? up - row : row + 1 - up);
      const node = (row + (corner >> 1)) * COLUMNS + ((column + (corner & 1)) % COLUMNS);
      if (nodes[2 * node] === 0) this.workOut(node);
      seen.brightnessK += weight * nodes[2 * node];
      seen.index += weight * nodes[2 * node + 1];
    }
  }

  private workOut(node: number): void {
    const { brightnessK, frequencyMhz, index } = this.model(
      (node % COLUMNS) * STEP_DEG,
      floor(node / COLUMNS) * STEP_DEG - 90,
    );
    this.nodes[2 * node] = brightnessK * (this.frequencyMhz / frequencyMhz) ** index;
    this.nodes[2 * node + 1] = index;
  }
}

/** Times a log-normal field of mean 1, and with a field added to the index. */
function withStructure(model: SkyModel, beamDeg: number, settings: Settings): SkyModel {
  const finestDeg = max(beamDeg, FINEST_DEG);
  const structure = randomField(new Random(settings.antenna_seed, 'sky'), finestDeg, STRUCTURE_OCTAVES);
  const indexFinestDeg = finestDeg * 2 ** (STRUCTURE_OCTAVES - INDEX_OCTAVES);
  const indexChange = randomField(new Random(settings.antenna_seed, 'sky index'), indexFinestDeg, INDEX_OCTAVES);
  const variance = log(1 + settings.sky_structure ** 2);
  return (raDeg, decDeg) => {
    const { brightnessK, frequencyMhz, index } = model(raDeg, decDeg);
    const direction = unitVector(raDeg, decDeg);
    return {
      brightnessK: brightnessK * exp(sqrt(variance) * structure(direction) - variance / 2),
      frequencyMhz,
      index: index + settings.sky_index_sigma * indexChange(direction),
    };
  };
}

const fixed = (sources: Source[]): Place[] => sources.flatMap((source) => (source.body ? [] : [source]));

/** There is none without maps or `made_up_sky`. */
export function trueSky(
  maps: SkyMap[],
  recorded: Source[],
  beam: BeamFigures,
  settings: Settings,
): TrueSky | undefined {
  if (maps.length === 0 && !settings.made_up_sky) return undefined;
  const frequencyMhz = beam.reference_frequency_mhz;
  const { model, surveys } = settings.made_up_sky
    ? { model: madeUpSky, surveys: [] }
    : surveyedSky(maps, fixed(loadSources(undefined, '.')), fixed(recorded), frequencyMhz);
  const structured = withStructure(model, min(beam.scan_width_deg, beam.cross_width_deg), settings);
  return new TrueSky(structured, frequencyMhz, settings.receiver_k + usualSkyK(TYPICAL_SKY_K, frequencyMhz), surveys);
}
