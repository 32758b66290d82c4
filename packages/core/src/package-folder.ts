import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside the installed package or the checkout, whose root is the nearest folder above that has presets. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'presets', 'antennas'))) {
    if (dirname(folder) === folder) throw new Error('The installation has no presets folder');
    folder = dirname(folder);
  }
  return join(folder, ...parts);
}
