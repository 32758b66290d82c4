import { Markup } from './markup';

export const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 920px; margin: 0 auto;
  padding: 24px 16px 48px; }
h1 { font-size: 28px; line-height: 1.2; margin: 0; }
h2 { font-size: 20px; margin: 36px 0 8px; padding-bottom: 4px; border-bottom: 2px solid #1a1a1a; break-after: avoid; }
h3 { font-size: 15px; margin: 20px 0 4px; break-after: avoid; }
h1, p, li { overflow-wrap: anywhere; }
.quiet, figcaption, thead th, .lines td:last-child { color: #555; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; font-weight: 400; padding: 4px 14px 4px 0;
  border-bottom: 1px solid #e2e2e2; }
.lines th { width: 25%; }
.lines td:first-of-type { width: 22%; font-weight: 600; white-space: nowrap; }
.listing { font-size: 13px; }
.listing td:first-child, time { white-space: nowrap; }
.verdict { padding: 1px 9px; border-radius: 10px; background: #e8e8e8; }
.verdict[data-verdict='met'] { background: #0072b2; color: #fff; }
.verdict[data-verdict='not met'] { background: #b34700; color: #fff; }
.warnings { padding: 0; list-style: none; }
.warnings li { margin: 6px 0; padding: 6px 12px; border-left: 4px solid #e69f00; background: #fdf6e7; }
figure { margin: 16px 0 28px; break-inside: avoid; }
figure img { display: block; width: 100%; min-width: 620px; }
figcaption { font-size: 13px; }
code, pre { font-size: 12px; }
pre { padding: 12px; background: #f5f5f5; white-space: pre-wrap; overflow-wrap: anywhere; }
@media print { body { padding: 0; font-size: 12px; print-color-adjust: exact; } figure img { min-width: 0; } }
`);
