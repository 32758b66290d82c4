import {
  type Columns,
  centroidSigmaDeg,
  concatColumns,
  constantLabel,
  defineStage,
  FLAG,
  j2000Of,
  loadSources,
  makeTable,
  MISSES,
  PASSES,
  readGroups,
  readRows,
  RECORDINGS,
  type Row,
  SAMPLES,
  sourceDiscDeg,
  sourceFluxJy,
  sourceReferencesSchema,
  sourceSizeDeg,
  splitByReceiver,
  tableOfRows,
  takeRows,
  TRACKS,
  UNKNOWN_UT1_SIGMA_S,
  SkyPath,
} from '@driftbeam/core';
import { quantile, sum } from '@driftbeam/numerics';
import { z } from 'zod';
import { type FoundPass, kindOf, type Samples } from '@driftbeam/beam-model';
import { explainMiss } from './explain-miss';
import { findPasses } from './find-passes';
import { tryExplanations } from './miss-trials';

/** A recording usually starts early and stops late. Past this share, its unused samples are worth a warning. */
const NOTABLE_UNUSED_SHARE = 0.25;

type Track = Columns<typeof TRACKS>;

const options = z.strictObject({
  sources: sourceReferencesSchema
    .optional()
    .describe('Catalogue names, source files or descriptions; by default the whole catalogue'),
  ut1_minus_utc_s: z
    .number()
    .min(-1)
    .max(1)
    .default(0)
    .describe('UT1 - UTC during the recordings. With 0 it counts as unknown, and enters the error bars'),
  search_deg: z
    .number()
    .positive()
    .max(90)
    .optional()
    .describe(
      'How near a source must come to the nominal beam: by default 4, or for a pointed antenna 5 or 1.5 widths',
    ),
});

function trackOf(samples: Samples, path: SkyPath, { stamp, rows, assumedFeed }: FoundPass): Track {
  const taken = takeRows({ ...samples, recording: undefined }, rows);
  const feed = taken.feed.slice();
  for (let i = 0; i < feed.length; i++) feed[i] ||= assumedFeed;
  return {
    ...taken,
    ...path.positions(taken.time_unix_s),
    pass: constantLabel(`${path.source.name} ${stamp}`, rows.length),
    feed,
  };
}

function summaryOf(
  track: Track,
  { source }: SkyPath,
  recording: string,
  hint: string,
  ut1MinusUtcS: number,
): Row<typeof PASSES> {
  const { length } = track.time_unix_s;
  const [timeUnixS, frequencyMhz] = [track.time_unix_s[length >> 1], quantile(track.frequency_mhz, 0.5)];
  return {
    pass: track.pass.values[0],
    source: source.name,
    recording,
    samples: length,
    hint,
    source_size_deg: sourceSizeDeg(source, frequencyMhz, timeUnixS),
    source_disc_deg: sourceDiscDeg(source, frequencyMhz, timeUnixS),
    flux_jy: sourceFluxJy(source, frequencyMhz, timeUnixS),
    ...j2000Of(source, timeUnixS),
    centroid_sigma_deg: centroidSigmaDeg(source, frequencyMhz, timeUnixS),
    ut1_sigma_s: ut1MinusUtcS === 0 ? UNKNOWN_UT1_SIGMA_S : 0,
  };
}

/** Nobody expects a pass of an antenna that is parked or slewing, so those samples do not count. */
function countOutside(passes: readonly FoundPass[], flag: Uint8Array): number {
  const outside = flag.map((bits) => (bits & FLAG.off_scan ? 0 : 1));
  for (const { rows } of passes) for (let i = 0; i < rows.length; i++) outside[rows[i]] = 0;
  return sum(outside);
}

export const ephemerisStage = defineStage({
  name: 'ephemeris',
  summary: 'Finds the passes of sources in each recording, and where the source is at each sample',
  scope: 'recording',
  options,
  needs: [SAMPLES],
  mayUse: [RECORDINGS],
  gives: [TRACKS, PASSES, MISSES],
  antenna: (antenna) => kindOf(antenna).outlineOf(antenna),
  resolve: (given, baseFolder) => ({ ...given, sources: loadSources(given.sources, baseFolder) }),
  async run(inputs, { sources, ut1_minus_utc_s, search_deg }, context) {
    const { antenna } = context;
    const observatory = { site: antenna.site, refractivity: antenna.refractivity, ut1MinusUtcS: ut1_minus_utc_s };
    const paths = loadSources(sources, '.').map((source) => new SkyPath(source, observatory));
    const tracks: Track[] = [];
    const passes: Row<typeof PASSES>[] = [];
    const misses: Row<typeof MISSES>[] = [];
    const recordings = readRows(RECORDINGS, inputs.recordings ?? []);

    for (const [recording, samples] of readGroups(SAMPLES, inputs.samples, 'recording')) {
      await context.progress(recording);
      const receivers = splitByReceiver(samples).map((part) => ({
        ...part,
        beam: kindOf(antenna).passFinder(antenna, part.columns, recording, search_deg),
      }));
      const found = findPasses(receivers, paths);
      const hint =
        receivers.map(({ beam, columns }) => tryExplanations(beam, paths, observatory, columns)).find(Boolean) ?? '';
      const throw_deg = recordings.find((row) => row.recording === recording)?.throw_deg ?? NaN;
      for (const pass of found) {
        const track = trackOf(samples, pass.path, pass);
        tracks.push(track);
        passes.push({ ...summaryOf(track, pass.path, recording, hint, ut1_minus_utc_s), throw_deg });
        if (pass.assumedFeed === 1) continue;
        context.warn(
          'reverse-feed',
          `${recording}: ${track.pass.values[0]} could be in the beam only if the antenna was fed from its other end, ` +
            'so it is tried that way. That matters only if the pass shows transits and is used; ' +
            'the ingest option feed then settles it.',
        );
      }
      const { length } = samples.time_unix_s;
      const outside = countOutside(found, samples.flag);
      if (found.length === 0) {
        const [{ beam, columns }] = receivers;
        // The explanation is shown later: in the result, or in the error if no recording has a pass.
        misses.push({ recording, explanation: explainMiss(beam, paths, columns.time_unix_s, hint) });
        context.warn('no-source', `${recording}: no source crosses the beam, so the recording is not used.`);
      } else if (outside > NOTABLE_UNUSED_SHARE * length) {
        context.warn(
          'outside-passes',
          `${recording}: ${outside} of ${length} samples lie outside every pass and are not used.`,
        );
      }
    }
    return {
      tracks: makeTable(TRACKS, concatColumns(TRACKS, tracks)),
      passes: tableOfRows(PASSES, passes),
      misses: tableOfRows(MISSES, misses),
    };
  },
});
