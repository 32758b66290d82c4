import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../errors';
import { packagePath } from '../package-folder';
import { type Antenna, antennaSchema } from './antenna';
import { check } from './check';
import { type Located, readConfigFile } from './config-file';

export function presetAntennaNames(): string[] {
  return readdirSync(packagePath('presets', 'antennas')).map((file) => file.replace(/\.yaml$/, ''));
}

/** Takes a preset's name, a path relative to `baseFolder`, or the description itself. */
export function loadAntenna(reference: Located, baseFolder: string): Antenna {
  const { value } = reference;
  if (typeof value !== 'string') return check(antennaSchema, reference, 'the antenna');
  const presets = presetAntennaNames();
  const file = presets.includes(value)
    ? packagePath('presets', 'antennas', `${value}.yaml`)
    : resolve(baseFolder, value);
  if (!existsSync(file)) {
    throw new InputError(`the antenna "${value}" is neither a preset nor a file`, {
      ...reference.locate([]),
      remedy: `Name an antenna file, or a preset: ${presets.join(', ')}.`,
    });
  }
  return check(antennaSchema, readConfigFile(file), 'the antenna');
}
