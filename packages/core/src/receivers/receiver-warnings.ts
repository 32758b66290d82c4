interface Warning {
  code: string;
  message: string;
}

export const forReceiver = (name: string, text: string): string => `receiver ${name}: ${text}`;

/** The warnings of several receivers as one list. Each names its receiver, but for those that all have alike. */
export function mergeWarnings(receivers: readonly { name: string; warnings: readonly Warning[] }[]): Warning[] {
  const isCommon = ({ code, message }: Warning): boolean =>
    receivers.every(({ warnings }) => warnings.some((other) => other.code === code && other.message === message));
  return receivers.flatMap(({ name, warnings }, i) =>
    warnings.flatMap((warning) => {
      if (isCommon(warning)) return i === 0 ? [warning] : [];
      return [{ code: warning.code, message: forReceiver(name, warning.message) }];
    }),
  );
}
