import { scanSine } from '@driftbeam/core';
import fc from 'fast-check';
import { radar } from '../../test/made-up-fit';
import { LawSeries } from './law-series';

const between = (min, max) => fc.double({ min, max, noNaN: true });

test("the law's series and its polynomial give the same angles", () => {
  const law = new LawSeries(radar.scan_law, radar.band);
  fc.assert(
    fc.property(fc.array(between(-0.01, 0.01), { minLength: 1, maxLength: 5 }), between(149, 163), (terms, f) => {
      const kStr = law.kStrOf(terms);
      expect(scanSine(radar.scan_law, kStr, f)).toBeCloseTo(law.sineAt(f, terms), 7);
      terms.forEach((term, k) => expect(law.termsOf(kStr)[k]).toBeCloseTo(term, 7));
    }),
    { seed: 11, numRuns: 30 },
  );
});
