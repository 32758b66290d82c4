import fc from 'fast-check';
import { intern, internAll } from './intern';

test('a text keeps its value, whatever it looks like', () => {
  for (const text of ['', '__proto__', 'constructor', '0', '007', '-0', '1e3', '4294967295', 'Лебедь А'])
    expect(intern(text)).toBe(text);
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 30 }), (text) => intern(text) === text),
    { seed: 1 },
  );
});

test('plain data keeps its keys and values', () => {
  fc.assert(
    fc.property(fc.json(), (json) => JSON.stringify(internAll(JSON.parse(json))) === JSON.stringify(JSON.parse(json))),
    { seed: 1 },
  );
  const odd = '{"__proto__":{"form":"spline"}}';
  expect(JSON.stringify(internAll(JSON.parse(odd)))).toBe(odd);
});

test("a caller's object may be frozen, hold itself, or have a getter", () => {
  const options = {
    frozen: Object.freeze({ form: 'spline' }),
    get costly() {
      throw new Error('the getter was run');
    },
  };
  Object.assign(options, { self: options });
  expect(internAll(options)).toBe(options);
  expect(options.frozen).toEqual({ form: 'spline' });
});
