// A user's stage: it undoes a detector whose reading goes as power ** exponent, and gives a table of its own.
// It names each column of the samples, as a stage may, so a new column that it had to give would break it.
export default ({ column, defineStage, defineTable, makeTable, readColumns, tableOfRows, tables, z }) => {
  const peaks = defineTable({
    name: 'peaks',
    description: 'The strongest reading of each recording',
    columns: { power: column('f64', 'After the correction'), samples: column('f64', 'How many were corrected') },
  });
  return defineStage({
    name: 'detector',
    summary: 'Makes the readings proportional to power',
    scope: 'recording',
    options: z.strictObject({ exponent: z.number().positive().default(1) }),
    needs: [tables.samples],
    gives: [tables.samples, peaks],
    run(inputs, { exponent }, context) {
      const given = readColumns(tables.samples, inputs.samples);
      const power = given.power.map((reading) => reading ** (1 / exponent));
      context.warn('detector', `Undid an exponent of ${exponent}.`);
      return {
        samples: makeTable(tables.samples, {
          recording: given.recording,
          time_unix_s: given.time_unix_s,
          frequency_mhz: given.frequency_mhz,
          power,
          flag: given.flag,
          feed: given.feed,
          pointing_azimuth_deg: given.pointing_azimuth_deg,
          pointing_elevation_deg: given.pointing_elevation_deg,
        }),
        peaks: tableOfRows(peaks, [{ power: Math.max(...power), samples: power.length }]),
      };
    },
  });
};
