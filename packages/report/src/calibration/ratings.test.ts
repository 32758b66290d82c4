import { judgeRatings } from './ratings';

const missing = { value: null, reason: 'not reached' };
const figure = (value, sigma = null) => (value === null ? missing : { value, sigma });

test.each([
  [0.47, 0.01, 'met'],
  [0.49, 0.01, 'undecided'],
  [0.51, 0.01, 'undecided'],
  [0.53, 0.01, 'not met'],
  [0.45, null, 'met'],
  [0.46, null, 'undecided'],
  [0.55, null, 'undecided'],
  [0.56, null, 'not met'],
  [null, null, 'undecided'],
])('a width of %p ± %p against 0.5 is %s', (value, sigma, verdict) => {
  const ratings = judgeRatings({ max_scan_width_deg: 0.5 }, { scan_width_deg: figure(value, sigma) });
  expect(ratings).toMatchObject([{ name: 'max_scan_width_deg', limit: 0.5, value, verdict }]);
});

test.each([
  [-14, -12, 'met', -12],
  [-12, -14, 'met', -12],
  [-10.5, -14, 'undecided', -10.5],
  [-14, -8, 'not met', -8],
  [null, -14, 'undecided', null],
  [null, -8, 'not met', -8],
])('sidelobes of %p and %p dB against -10 are %s', (low, high, verdict, value) => {
  const beam = { first_sidelobe_low_db: figure(low), first_sidelobe_high_db: figure(high) };
  expect(judgeRatings({ max_sidelobe_db: -10 }, beam)).toMatchObject([{ verdict, value }]);
});

test.each([
  [50, 'undecided'],
  [29.9, 'undecided'],
  [29.7, 'not met'],
])('a directivity of %p ± 0.1 dBi leaves a gain of 1000 %s', (value, verdict) => {
  expect(judgeRatings({ gain: 1000 }, { directivity_dbi: figure(value, 0.1) })).toMatchObject([
    { limit: 30, verdict, reason: expect.stringContaining('upper bound') },
  ]);
});
