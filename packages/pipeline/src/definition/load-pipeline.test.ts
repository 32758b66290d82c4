import { relative, resolve } from 'node:path';
import { column, InputError } from '@driftbeam/core';
import { CHAIN, NUMBERS, toy, TOYS, workshop } from '../../test/toys';

const IN = 'in: { stage: read, with: { files: data/*.txt } }';

test.each([
  [['a: { stage: read, whit: {} }'], /p\.yaml:5: unknown key "whit".*\nDid you mean "with"/],
  [['a: { stage: scal, needs: in }'], /p\.yaml:5: unknown stage "scal"\nDid you mean "scale"/],
  [['a:', '  stage: scale', '  needs: inn'], /p\.yaml:7: .*unknown step "inn"\nDid you mean "in"/],
  [
    ['a:', '  stage: scale', '  needs: in', '  with:', '    bye: 2'],
    /p\.yaml:9: unknown key "bye".*\nDid you mean "by"/,
  ],
  [['a: { stage: scale, needs: b }', 'b: { stage: scale, needs: a }'], /p\.yaml:6: .*cycle: a needs b needs a/],
  [['a: { stage: print, needs: in }'], /p\.yaml:5: .*takes the total table.*\n.*stage sum/],
  [['a: { stage: sum, needs: in }', 'b: { stage: scale, needs: a }'], /p\.yaml:6: .*"a", but takes none of its tables/],
  [['a: { stage: wide, needs: in }'], /p\.yaml:5: .*column weight of the numbers table/],
  [['a: { stage: read, with: { files: none*.txt } }'], /p\.yaml:5: no file matches "none\*\.txt"/],
  [['a: { stage: read, with: { files: data } }'], /p\.yaml:5: "data" is a folder/],
  [['../a: { stage: sum, needs: in }'], /p\.yaml:5: "..\/a" cannot name a step/],
])('refuses %j with its file and line', (lines, message) => {
  const { write, load } = workshop();
  write('p.yaml', `version: 1\nantenna: irkutsk-isr\nsteps:\n${[IN, ...lines].map((line) => `  ${line}\n`).join('')}`);
  const wider = { ...NUMBERS, columns: { ...NUMBERS.columns, weight: column('f64', '') } };
  const attempt = () => load('p.yaml', { stages: [...TOYS, toy('wide', 'joined', [wider], [], {}, () => ({}))] });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test('a file that exists is not read as a glob', () => {
  const { write, load, path } = workshop();
  write('data/[ab].txt', '5');
  const [step] = load({ in: { stage: 'read', with: { files: 'data/[ab].txt' } } }).steps;
  expect(step.files).toEqual([path('data/[ab].txt')]);
});

describe('--set', () => {
  const steps = { ...CHAIN, twice: { ...CHAIN.twice, with: { by: 2, note: 'note.txt' } } };

  test('reads YAML, nests by dots, and leaves written paths relative to the file', () => {
    const { load, path } = workshop();
    const { options } = load(steps, { set: ['twice.limits.high=5', 'twice.by=3'] }).steps[1];
    expect(options).toEqual({ by: 3, limits: { high: 5 }, note: path('note.txt') });
  });

  test('takes paths from the working directory', () => {
    const { load, path } = workshop();
    const set = ['twice.note=here.txt', `in.files=[${relative('.', path('data/b.txt'))}]`];
    const [read, scale] = load(steps, { set }).steps;
    expect(read.files).toEqual([path('data/b.txt')]);
    expect(scale.options.note).toBe(resolve('here.txt'));
  });

  test("a stage's name sets each of its steps, unless a step has that name", () => {
    const { load } = workshop();
    const factors = (more, ...set) =>
      load({ ...steps, ...more }, { set }).steps.flatMap(({ name, options }) =>
        options.by ? `${name} ${options.by}` : [],
      );
    const other = { stage: 'scale', needs: 'in', with: { by: 4 } };
    expect(factors({ other }, 'scale.by=7')).toEqual(['twice 7', 'other 7']);
    expect(factors({ other }, 'scale.by=7', 'other.by=8')).toEqual(['twice 7', 'other 8']);
    expect(factors({ scale: other }, 'scale.by=7')).toEqual(['twice 2', 'scale 7']);
    expect(() => load({ in: steps.in }, { set: ['scale.by=7'] })).toThrow('no step of the stage scale');
  });

  test.each([
    ['twice.by=much', /^--set twice\.by: .*expected number/],
    ['twice.bye=1', /^--set twice\.bye: unknown key "bye"/],
    ['twise.by=1', /^--set twise\.by: unknown step "twise"\nDid you mean "twice"/],
    ['twice=1', /^--set twice=1: expected STEP\.OPTION=VALUE/],
    ['twice.by=[1', /^--set twice\.by: the value is not valid YAML/],
    ['in.files=*.none', /^--set in\.files: no file matches/],
  ])('names the flag in refusing %s', (setting, message) => {
    expect(() => workshop().load(steps, { set: [setting] })).toThrow(message);
  });
});
