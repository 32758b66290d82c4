import { z } from 'zod';
import { DataError, InputError } from '../errors';
import { defineStage, runStage } from '../stage';
import { NOTES } from '../tables/pattern-tables';
import { readRows } from '../tables/read';
import { column, defineTable } from '../tables/spec';
import { withReceiver } from '../tables/with-receiver';
import { tableOfRows } from '../tables/write';
import { perReceiver } from './per-receiver';

const kind = (name: string) =>
  defineTable({ name, description: '', columns: { time_unix_s: column('f64', ''), value: column('f64', '') } });
const [READINGS, OFFSETS, SOLUTION] = ['readings', 'offsets', 'solution'].map(kind);

/** Adds up the readings and the offsets. A negative reading is a fault, and a sum of nothing supports no solution. */
const adder = (needs = [READINGS], gives = SOLUTION) =>
  perReceiver(
    defineStage({
      name: 'add',
      summary: '',
      scope: 'joined',
      options: z.object({}),
      needs,
      mayUse: [OFFSETS],
      gives: [gives],
      run(inputs, _options, { warn }) {
        const values = [READINGS, OFFSETS].flatMap((spec) =>
          readRows(spec, inputs[spec.name] ?? []).map((row) => row.value),
        );
        const value = values.reduce((sum, one) => sum + one, 0);
        if (value < 0) throw new InputError('negative');
        if (value === 0) throw new DataError(`nothing in ${values.length}`);
        warn('rough', 'It is rough.');
        if (value > 100) warn('large', 'It is large.');
        return { [gives.name]: tableOfRows(gives, [{ time_unix_s: 0, value }]) };
      },
    }),
  );

const table = (time_unix_s: number, ...rows: [receiver: string | undefined, value: number][]) =>
  tableOfRows(
    withReceiver(READINGS),
    rows.map(([receiver, value]) => ({ time_unix_s, receiver, value })),
  );

async function run(inputs, stage = adder()) {
  const outputs = await runStage(stage, inputs, {}, { antenna: undefined });
  const [given] = stage.gives;
  return {
    sums: readRows(given, outputs[given.name]).map((row) => `${row.receiver} ${row.value}`),
    warnings: readRows(NOTES, outputs.notes).map((note) => note.message),
  };
}

test('with no receiver named, the result has no such column', async () => {
  expect((await run({ readings: [table(0, [undefined, 1], [undefined, 2])] })).sums).toEqual(['undefined 3']);
});

test('each receiver gets its own rows and the common tables, and only its own warnings name it', async () => {
  const readings = [table(0, ['V', 1], ['H', 200], ['V', 2])];
  expect(await run({ readings, offsets: [table(0, [undefined, 10])] })).toEqual({
    sums: ['V 13', 'H 210'],
    warnings: ['It is rough.', 'receiver H: It is large.'],
  });
});

test('the earliest recording sets the order, and names settle a tie', async () => {
  const readings = [table(5, ['a', 1], ['z', 1]), table(1, ['z', 1], ['a', 1]), table(9, ['c', 1]), table(9, ['b', 1])];
  for (const tables of [readings, readings.toReversed()]) {
    expect((await run({ readings: tables })).sums).toEqual(['z 2', 'a 2', 'b 1', 'c 1']);
  }
});

test('rows with no receiver, beside rows with one, come last as a receiver of their own', async () => {
  const { sums, warnings } = await run({ readings: [table(0, [undefined, 5]), table(1, ['', 1], ['H', 2])] });
  expect(sums).toEqual(['H 2', 'unnamed 6']);
  expect(warnings[0]).toMatch(/calibrated apart, as the receiver unnamed/);
});

test('a receiver with no solution is left out, there and in later stages', async () => {
  const readings = [table(0, ['dead', 0], ['live', 4])];
  expect(await run({ readings })).toEqual({
    sums: ['live 4'],
    warnings: ['receiver dead is left out: nothing in 1', 'It is rough.'],
  });
  const later = adder([READINGS, SOLUTION], kind('figures'));
  expect((await run({ readings, solution: [table(0, ['live', 4])] }, later)).sums).toEqual(['live 4']);
});

test('a failure names its receiver', async () => {
  await expect(run({ readings: [table(0, ['a', 1], ['b', -1])] })).rejects.toEqual(
    new InputError('receiver b: negative'),
  );
  await expect(run({ readings: [table(0, ['a', 0], ['b', 0], ['b', 0])] })).rejects.toEqual(
    new DataError('receiver a: nothing in 1\nreceiver b: nothing in 2'),
  );
});
