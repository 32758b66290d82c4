import { relative, resolve } from 'node:path';
import { z } from 'zod';
import { toy, workshop } from '../../test/toys';

const BRANCH = `params: { files: null, by: 2, note: own.txt }
steps:
  in: { stage: read, with: { files: '\${files}' } }
  scaled: { stage: scale, needs: in, with: { by: '\${by}', note: '\${note}' } }
`;
const END = 'steps:\n  total: { stage: sum }\n  page: { stage: print, needs: total }\n';
const STEPS = {
  a: { use: 'parts/branch.yaml', with: { files: 'data/a.txt' } },
  b: { use: 'parts/branch.yaml', with: { files: ['data/b.txt'], by: 10, note: 'given.txt' } },
  end: { use: 'parts/end.yaml', needs: ['a', 'b'] },
};

function withParts() {
  const shop = workshop();
  shop.write('parts/branch.yaml', BRANCH);
  shop.write('parts/end.yaml', END);
  return shop;
}
const stepOf = (pipeline, name) => pipeline.steps.find((step) => step.name === name);

test("a step stands for a file's steps, and the result's flat pipeline has the same keys", async () => {
  const { run, read } = withParts();
  const { shown, ran } = await run(STEPS);
  expect(shown.total).toEqual([3 * 2 + 7 * 10]);
  expect(ran.sort()).toEqual(['a/in', 'a/scaled', 'b/in', 'b/scaled', 'end/page', 'end/total']);
  expect(read('out/pipeline.yaml')).not.toMatch(/use:|\$\{/);
  expect(await run('out/pipeline.yaml', { out: 'again' })).toMatchObject({ shown, ran: [] });
});

test('--set reaches an inner step and a parameter, and needs reaches an inner step', async () => {
  const { run, path } = withParts();
  const set = ['a/scaled.by=1', 'b.by=100', `a.files=${relative('.', path('data/b.txt'))}`];
  expect((await run(STEPS, { set })).shown.total).toEqual([7 + 700]);
  expect((await run({ ...STEPS, end: { ...STEPS.end, needs: 'b/in' } })).shown.total).toEqual([7]);
});

test('a path is relative to the file that wrote it', () => {
  const { load, path, write } = withParts();
  const pipeline = load(STEPS);
  expect(stepOf(pipeline, 'a/scaled').options.note).toBe(path('parts/own.txt'));
  expect(stepOf(pipeline, 'b/scaled').options.note).toBe(path('given.txt'));

  write('parts/deep/a.txt', '5');
  write(
    'parts/deep/outer.yaml',
    `params: { folder: null, name: a }
steps:
  inner: { use: ../branch.yaml, with: { files: ['\${folder}/b.txt', './\${name}.txt'] } }`,
  );
  const nested = load({ x: { use: 'parts/deep/outer.yaml', with: { folder: 'data' } } });
  expect(stepOf(nested, 'x/inner/in').files).toEqual([path('data/b.txt'), path('parts/deep/a.txt')]);
});

test('the options of one step may hold paths from two files', () => {
  const { load, path, write } = workshop();
  const resolvePaths = ({ paths }, folder) => ({ paths: paths.map((one) => resolve(folder, one)) });
  const stages = [toy('list', 'joined', [], [], { paths: z.array(z.string()) }, () => ({}), { resolve: resolvePaths })];
  write('parts/two.yaml', "params: { it: null }\nsteps:\n  both: { stage: list, with: { paths: [own.txt, '${it}'] } }");
  const [step] = load({ a: { use: 'parts/two.yaml', with: { it: 'data/a.txt' } } }, { stages }).steps;
  expect(step.options.paths).toEqual([path('parts/own.txt'), path('data/a.txt')]);
});

test("a parameter's text stays text", () => {
  const { load, path } = withParts();
  const note = "x', by: 9 } # ${by} $&";
  const { options } = stepOf(load({ a: { ...STEPS.a, with: { files: 'data/a.txt', note } } }), 'a/scaled');
  expect(options).toEqual({ by: 2, note: path(note) });
});

test.each([
  ['{ use: parts/none.yaml }', BRANCH, /p\.yaml:3: there is no file "parts.none\.yaml"/],
  ['{ use: parts/branch.yaml }', BRANCH, /p\.yaml:3: .*branch\.yaml needs the parameter "files"/],
  ['{ use: parts/branch.yaml, with: { fils: x } }', BRANCH, /p\.yaml:3: .*no parameter "fils"\nDid you mean "files"/],
  ['{ use: parts/branch.yaml, with: { files: x, by: much } }', BRANCH, /p\.yaml:3: by of step "a.scaled"/],
  ['{ use: parts/branch.yaml, with: { files: x } }', BRANCH, /p\.yaml:3: no file matches "x"/],
  ['{ use: parts/branch.yaml, with: { files: x } }', BRANCH.replace('{by}', '{bi}'), /branch\.yaml:4: unknown param/],
  ['{ use: parts/branch.yaml, with: { files: x } }', BRANCH.replace('s: in', 's: on'), /branch\.yaml:4: .*"a.on"/],
  ['{ use: parts/branch.yaml }', 'steps:\n  b: { use: ../p.yaml }', /branch\.yaml:2: the files form a cycle/],
  ['{ use: parts/end.yaml, needs: a }', '', /the steps form a cycle/],
  ['{ use: parts/end.yaml, stage: sum }', '', /p\.yaml:3: .*either stage or use/],
  ['{ use: parts/end.yaml }\n  a/page: { stage: sum }', '', /p\.yaml:4: two steps are named "a.page"/],
])('refuses %s with the file and line at fault (%#)', (step, branch, message) => {
  const { write, load } = withParts();
  write('parts/branch.yaml', branch);
  write('p.yaml', `antenna: irkutsk-isr\nsteps:\n  a: ${step}\n`);
  expect(() => load('p.yaml')).toThrow(message);
});
