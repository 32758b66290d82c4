import { antennaSchema, constantLabel, geometryOf } from '@driftbeam/core';
import { surveyPass } from './bells-table';
import { markMainBeam } from './consensus';
import { searchOf } from './searches';

const site = { latitude_deg: 50, longitude_deg: 7 };
const search = searchOf(geometryOf(antennaSchema.parse({ name: 'dish', kind: 'pointed', site })));

/** How many of some seeded drifts, each under a gain that walks, are taken for a transit. */
function found(drifts: number, excess: number) {
  let state = 11;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const column = (value) => Float64Array.from({ length: 200 }, (_, i) => value(i));
  return Array.from({ length: drifts }, () => {
    const step = 0.002 * 10 ** (1.5 * uniform() - 1.2);
    let gain = 0;
    const cross_deg = column((i) => 4 - i / 25);
    const columns = {
      pass: constantLabel('pass', 200),
      time_unix_s: column((i) => i),
      frequency_mhz: column(() => 1420),
      power: column(
        (i) => Math.exp((gain += step * normal())) * (1 + excess * 2 ** (-4 * cross_deg[i] ** 2) + 0.002 * normal()),
      ),
      flag: new Uint8Array(200),
      feed: new Int8Array(200).fill(1),
      cross_deg,
      scan_deg: column(() => 0),
    };
    const pass = search.survey('pass', 'source', columns, () => surveyPass(search, 'pass', 'source', columns));
    markMainBeam(search, pass, search.bandsOf([pass]), 4);
    return pass.rejection;
  }).filter((rejection) => !rejection).length;
}

test('a walk alone is never a transit', () => expect(found(400, 0)).toBe(0));
test('a source under the same walks always is', () => expect(found(20, 0.3)).toBe(20));
