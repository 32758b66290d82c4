/** Longer texts are names and messages, which no code compares with a literal. */
const LONGEST_KEYWORD = 20;

/**
 * The engine's one copy of a text that came from a file. Node 20's optimiser has now and then judged another copy
 * unequal to the same literal, which silently changed a result.
 */
export function intern(text: string): string {
  if (text.length > LONGEST_KEYWORD) return text;
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}

/** The same for every text in plain data, in place. It may be a caller's own object, so no getter or setter is run. */
export function internAll<T>(value: T, seen = new Set<object>()): T {
  if (typeof value === 'string') return intern(value) as T;
  if (typeof value !== 'object' || value === null || seen.has(value)) return value;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return value;
  seen.add(value);
  for (const key of Object.keys(value)) {
    const field = Object.getOwnPropertyDescriptor(value, key);
    if (field?.writable) Reflect.set(value, key, internAll(field.value, seen));
  }
  return value;
}
