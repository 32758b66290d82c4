// A stage of one's own: it undoes a detector that is not quite square-law, whose reading goes as power ** exponent.
export default ({ defineStage, z, tables, readColumns, makeTable }) =>
  defineStage({
    name: 'detector-law',
    summary: 'Makes the readings proportional to power',
    scope: 'recording',
    options: z.strictObject({ exponent: z.number().positive().default(1) }),
    needs: [tables.samples],
    gives: [tables.samples],
    run(inputs, { exponent }) {
      const samples = readColumns(tables.samples, inputs.samples);
      // The columns are read-only, and map makes a new one.
      const power = samples.power.map((reading) => Math.sign(reading) * Math.abs(reading) ** (1 / exponent));
      return { samples: makeTable(tables.samples, { ...samples, power }) };
    },
  });
