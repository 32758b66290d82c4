import { BEAM_FIGURES } from '../calibration/types';
import { checkComparedResult, compareResults } from './compare';

function own(offsetDeg: number) {
  const figures = Object.fromEntries(
    BEAM_FIGURES.map((name) => [name, { value: offsetDeg * Number(name === 'scan_offset_deg'), sigma: 0.001 }]),
  );
  return { bands: [{ reference_frequency_mhz: 150, low_mhz: 149, high_mhz: 151, ...figures }] };
}

const result = (offsetsDeg: Record<string, number>, warnings: object[] = []) =>
  checkComparedResult(
    {
      format: 1,
      method: 'joint',
      antenna: { name: 'dish', kind: 'pointed' },
      scan_law: { table: [] },
      orientation: { turn_deg: { value: null }, tilt_deg: { value: null } },
      ...own(Object.values(offsetsDeg)[0]),
      passes: [],
      warnings,
      provenance: {},
      receivers: Object.entries(offsetsDeg).map(([name, offsetDeg]) => ({ name, ...own(offsetDeg) })),
    },
    'result',
  );

test('receivers are paired by name, and a lone one is named', () => {
  const { verdict, receivers, warnings } = compareResults(result({ H: 0, V: 1 }), result({ X: 5, V: 1, H: 0 }));
  expect([verdict, receivers?.map(({ name }) => name)]).toEqual(['unchanged', ['H', 'V']]);
  expect(warnings.map(({ message }) => message)).toEqual(['Only one result has the receiver X. It is left out.']);
});

test("one receiver's single pass leaves the other's verdict firm", () => {
  const single = { code: 'single-pass', message: 'receiver H: one pass' };
  const { receivers } = compareResults(result({ H: 0, V: 0 }), result({ H: 0.02, V: 0.02 }, [single]));
  expect(receivers?.map(({ verdict }) => verdict)).toEqual(['cannot tell', 'changed']);
});
