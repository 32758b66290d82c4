import { InputError, type KeyPath, type Located, suggest, within } from '@driftbeam/core';

const REFERENCE = /\$\{([^{}]*)\}/g;

export type Parameters = ReadonlyMap<string, Located>;

/** Each parameter that `file` declares, from the step that uses the file or else from its default. */
export function bindParameters(declared: Located, given: Located, file: string): Parameters {
  const names = Object.keys(declared.value ?? {});
  const givenNames = Object.keys(given.value ?? {});
  for (const name of givenNames.filter((name) => !names.includes(name))) {
    throw new InputError(`${file} has no parameter "${name}"`, {
      ...given.locate([name]),
      remedy: suggest(name, names),
    });
  }
  return new Map(
    names.map((name) => {
      const bound = within(givenNames.includes(name) ? given : declared, name);
      if (bound.value !== null) return [name, bound];
      const remedy = 'Give it under "with" in the step that uses the file, or give it a default under "params".';
      throw new InputError(`${file} needs the parameter "${name}"`, { ...given.locate([]), remedy });
    }),
  );
}

/** Puts parameters into parsed values. A value keeps the place where it was written, for its faults and its paths. */
export function substitute(written: Located, parameters: Parameters): Located {
  const { value } = written;
  if (typeof value === 'string') return substituteText(value, written, parameters);
  if (typeof value !== 'object' || value === null) return written;
  const parts = new Map(Object.keys(value).map((key) => [key, substitute(within(written, key), parameters)]));
  const entries = [...parts].map(([key, part]) => [key, part.value]);
  return {
    value: Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries),
    locate: (path: KeyPath) => parts.get(String(path[0]))?.locate(path.slice(1)) ?? written.locate(path),
  };
}

function substituteText(text: string, written: Located, parameters: Parameters): Located {
  function lookUp(name: string): Located {
    const parameter = parameters.get(name);
    if (parameter) return parameter;
    const remedy = suggest(name, [...parameters.keys()]);
    throw new InputError(`unknown parameter "${name}"`, { ...written.locate([]), remedy });
  }
  const [first] = text.matchAll(REFERENCE);
  if (first?.[0] === text) return lookUp(first[1]);
  const value = text.replace(REFERENCE, (_, name: string) => {
    const part = lookUp(name).value;
    if (typeof part !== 'object') return String(part);
    const remedy = 'Let it stand alone, or give it a single value.';
    throw new InputError(`the parameter "${name}" is a list or a map, and cannot be part of a text`, {
      ...written.locate([]),
      remedy,
    });
  });
  // A path belongs to the file that wrote its beginning.
  return { value, locate: first?.index === 0 ? lookUp(first[1]).locate : written.locate };
}
