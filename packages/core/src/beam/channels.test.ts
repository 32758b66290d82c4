import fc from 'fast-check';
import { constantLabel } from '../tables/spec';
import { channelsOf } from './channels';

const sample = fc.record({
  time: fc.nat(9),
  frequency: fc.constantFrom(150, 151.5, 160),
  feed: fc.constantFrom(1, -1),
  power: fc.constantFrom(1, 2, NaN),
  flag: fc.constantFrom(0, 0, 2),
});

test('every good sample is in its channel once, in order of time, whatever the order of the rows', () => {
  const property = fc.property(fc.array(sample, { maxLength: 60, size: 'max' }), (samples) => {
    const column = (key, Type = Float64Array) => Type.from(samples, (one) => one[key]);
    const channels = channelsOf({
      pass: constantLabel('pass', samples.length),
      time_unix_s: column('time'),
      frequency_mhz: column('frequency'),
      power: column('power'),
      flag: column('flag', Uint8Array),
      feed: column('feed', Int8Array),
      cross_deg: new Float64Array(samples.length),
      scan_deg: new Float64Array(samples.length),
    });
    const nameOf = ({ feed, frequency, time, power }) => [feed, frequency, time, power].join();
    const found = channels.flatMap(({ feed, frequencyMhz, rows }) =>
      Array.from(rows, (row) => nameOf({ ...samples[row], feed, frequency: frequencyMhz })),
    );
    const good = samples.filter(({ flag, power }) => flag === 0 && power > 0);
    expect(new Set(found)).toEqual(new Set(good.map(nameOf)));
    for (const { rows } of channels) {
      const times = Array.from(rows, (row) => samples[row].time);
      expect(times).toEqual(times.toSorted());
    }
    const times = samples.map(({ time }) => time);
    if (String(times) !== String(times.toSorted())) expect(found).toHaveLength(new Set(found).size);
  });
  fc.assert(property, { seed: 1 });
});
