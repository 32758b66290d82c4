import { type Content, markup } from './markup';
import { contentPolicy } from './script';
import { SIMULATED_FOOTER, STYLE } from './style';

/** A page as one file, with nothing to fetch. */
export function documentOf(title: string, simulated: boolean, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${contentPolicy()}">
<link rel="icon" href="data:,">
<title>${title}${simulated ? ' (simulated)' : ''}</title>
<style>${STYLE}${simulated ? SIMULATED_FOOTER : ''}</style>
</head>
<body>
${body}
</body>
</html>
`.text;
}
