import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import { InputError } from '../errors';
import { internAll } from '../intern';
import { type KeyPath, type Located, within } from './config-file';

type Issue = z.core.$ZodIssue;

/** The remedy for a misspelt name. */
export function suggest(name: string, valid: readonly string[]): string {
  if (valid.length === 0) return 'Remove it: nothing is accepted here.';
  return `Did you mean "${closest(name, [...valid])}"? The choices are ${valid.join(', ')}.`;
}

/** Replaces each union's failure by those of its alternative that came nearest to fitting. */
function flatten(issues: readonly Issue[], prefix: KeyPath): Issue[] {
  return issues.flatMap((issue) => {
    const path = [...prefix, ...issue.path];
    if (issue.code !== 'invalid_union') return [{ ...issue, path }];
    const rightType = issue.errors.filter(
      (errors) => !errors.some((e) => e.code === 'invalid_type' && e.path.length === 0),
    );
    const [nearest] = (rightType.length > 0 ? rightType : issue.errors).toSorted((a, b) => a.length - b.length);
    return nearest ? flatten(nearest, path) : [{ ...issue, path }];
  });
}

/** Words zod's complaints about keys, while it still has at hand the schema that knows the valid ones. */
function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys') return undefined;
  return suggest(issue.keys[0], issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : []);
}

/** Checks a user's value, or throws an InputError with the file, the line and the nearest valid key. */
export function check<T>(schema: z.ZodType<T>, input: Located, subject: string): T {
  const result = schema.safeParse(input.value, { error: wordIssue });
  if (result.success) return internAll(result.data);
  const issues = flatten(result.error.issues, []);
  // A misspelt key also shows as a missing one, and the misspelling is the more useful of the two.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const key = issue.path.map(String).join('.');
  if (issue.code === 'unrecognized_keys') {
    const fault = { ...input.locate([...issue.path, issue.keys[0]]), remedy: issue.message };
    throw new InputError(`unknown key "${issue.keys[0]}" in ${key ? `${key} of ` : ''}${subject}`, fault);
  }
  const missing = key !== '' && issue.code !== 'custom' && within(input, ...issue.path).value === undefined;
  const detail = issue.message.replace(/^Invalid (input|option): /, '');
  throw new InputError(missing ? `${subject} needs ${key}` : `${key ? `${key} of ` : ''}${subject}: ${detail}`, {
    ...input.locate(issue.path),
    remedy: missing ? `Add it (${detail.replace(', received undefined', '')}).` : 'Correct the value.',
  });
}
