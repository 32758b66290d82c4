// A stage of one's own: it undoes a detector that is not quite square-law, whose reading goes as power ** exponent.
export default ({ defineStage, z, SAMPLES, readColumns, makeTable }) =>
  defineStage({
    name: 'detector-law',
    summary: 'Makes the readings proportional to power',
    scope: 'recording',
    options: z.strictObject({ exponent: z.number().positive().default(1) }),
    needs: [SAMPLES],
    gives: [SAMPLES],
    run(inputs, { exponent }) {
      const samples = readColumns(SAMPLES, inputs.samples);
      // The columns are read-only, and map makes a new one.
      const power = samples.power.map((reading) => Math.sign(reading) * Math.abs(reading) ** (1 / exponent));
      return { samples: makeTable(SAMPLES, { ...samples, power }) };
    },
  });
