// What a message tells the user to type must be accepted.
import { readdirSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { checkOptions, loadPipeline, readPipelineFile } from '@driftbeam/pipeline';
import { advisedFlags, advisedOptions, optionsIn, textsIn } from '../test/advice';
import { scratch } from '../test/command';

globalThis.STAGE_CODE_HASHES = Object.fromEntries(readdirSync(packagePath('packages')).map((name) => [name, name]));
const { STAGES } = await import('./stages');
const { optionsOf } = await import('./table-files/stage-setting');

const NAMES = STAGES.map(({ stage }) => stage.name);
const stageNamed = (name) => STAGES[NAMES.indexOf(name)].stage;
const load = (name, ...set) => loadPipeline(readPipelineFile(packagePath('pipelines', `${name}.yaml`)), STAGES, set);

/** The complaint about an option's name, if there is one. The value is of no account. */
function refusal(attempt) {
  try {
    attempt();
  } catch (error) {
    if (/unknown (key|step)|no step of/.test(error.message)) return error.message;
  }
  return [];
}

test('advice is found in each of its forms, and the name of a file or a comment is none', () => {
  const source =
    "// set flag.a\nwarn(`Raise flag.b to ${x}, see report.html, or use the ingest option c. --set flag.d.e=1`, 'pattern.f')";
  expect(textsIn(source).flatMap((text) => optionsIn(text, NAMES))).toEqual(['flag.b', 'flag.d.e', 'ingest.c']);
});

test('every option that a message names is accepted by its stage, and by each shipped pipeline of the joint fit', () => {
  const advised = [...new Set(advisedOptions(NAMES).map(({ name }) => name))];
  expect(advised).toEqual(expect.arrayContaining(['joint-fit.max_iterations', 'ingest.power_unit']));
  const inPipelines = load('joint').steps.map(({ stage }) => stage.name);
  const refusals = advised.flatMap((option) => {
    const [stage, setting] = [option.split('.')[0], `${option}=1`];
    const pipelines = inPipelines.includes(stage) ? ['joint', 'cygnus-a', 'cassiopeia-a', 'crab'] : [];
    return [
      refusal(() => optionsOf(stageNamed(stage), [setting], ['a.csv'])),
      ...pipelines.map((name) => refusal(() => load(name, setting))),
    ].flat();
  });
  expect(refusals).toEqual([]);
});

test("every flag that a message names is in some command's help", () => {
  const { succeed } = scratch();
  const overview = succeed('--help').stdout;
  const commands = [...overview.matchAll(/^ {2}driftbeam ([a-z-]+)/gm)].map(([, name]) => name);
  const helps = commands.flatMap((command) => {
    const help = succeed(command, '--help').stdout;
    const inner = help.includes('Commands:')
      ? [...help.matchAll(new RegExp(`^ {2}driftbeam ${command} ([a-z-]+)`, 'gm'))]
      : [];
    return [
      help,
      ...[...new Set(inner.map(([, name]) => name))].map((name) => succeed(command, name, '--help').stdout),
    ];
  });
  const flags = [...helps.join('\n').matchAll(/^ +(?:-\w, )?(--[a-z-]+)/gm)].map(([, flag]) => flag);
  expect(advisedFlags().length).toBeGreaterThan(20);
  expect(advisedFlags().filter(({ name }) => !flags.includes(name.replace('--no-', '--')))).toEqual([]);
}, 120_000);

test('a list option takes one value, and the example in its error is accepted', () => {
  const flagOptions = (...set) => load('crab', ...set).steps.find(({ name }) => name === 'crab/flag').options;
  expect(flagOptions('flag.exclude_channels_mhz=157').exclude_channels_mhz).toEqual([157]);
  for (const option of ['exclude_channels_mhz', 'exclude_times']) {
    let example;
    try {
      flagOptions(`flag.${option}=1,2`);
    } catch ({ message }) {
      example = /for example: --set '(.*)'$/.exec(message)[1];
    }
    expect(flagOptions(example)[option].length).toBeGreaterThan(0);
  }
  const written = { value: { hour_angles_h: 'east' }, locate: () => ({ file: 'p.yaml' }) };
  expect(() => checkOptions(stageNamed('simulate'), written, 'it')).toThrow('hour_angles_h: [NUMBER, NUMBER]');
});
