import { sigmaOf } from '@driftbeam/solver';
import { radarPass, radarSetup } from '../../test/made-up-fit';
import { THERMOSTAT_PERIOD_S, thermostatRipple } from '../../test/thermostat-ripple';
import { BandModel } from '../fit/band-model';
import { onThisThread } from '../fit/band-problem';
import { fitBand } from '../fit/fit-band';
import { TERMS } from './terms';

test('a term in a file of its own is fitted, with no other change', async () => {
  const extra = (part) => 0.02 * Math.sin((2 * Math.PI * 8000 * part) / THERMOSTAT_PERIOD_S);
  const start = new BandModel(radarSetup([radarPass('night', { count: 3000, extra })]), [...TERMS, thermostatRipple]);
  const options = { turn: 'auto', pass_shift_arcmin: 0, max_iterations: 60 };
  const { model, covariance } = await fitBand(start, options, {
    lineariser: onThisThread,
    skyMaps: [],
    label: String,
    warn: () => undefined,
  });
  const sigma = sigmaOf(covariance, (change) => change[model.slotOf(thermostatRipple).first]);
  expect(sigma).toBeLessThan(0.0005);
  expect(Math.abs(model.valuesOf(thermostatRipple)[0] - 0.02)).toBeLessThan(3 * sigma);
});
