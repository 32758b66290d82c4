import { notConverged } from './not-converged';

test('a pass that fixes nothing is named, as a fault of the data', () => {
  const model = { passes: [{ data: { name: 'first' } }, { data: { name: 'second' } }] };
  const error = notConverged({ reason: 'group-singular', group: 1 }, model, 60);
  expect([error.exitCode, error.reason]).toEqual([3, expect.stringContaining('second does not fix')]);
});
