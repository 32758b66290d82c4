import { Markup } from './markup';

/** Where figures take their narrow layout. Above it, the wide one's text is at least 8.5 pixels high. */
export const PHONE = 'screen and (max-width: 690px)';

/** On paper, any sheet may be read alone. */
export const SIMULATED_FOOTER = new Markup(
  `@page { @bottom-left { content: 'Simulated input'; font: bold 9.5px system-ui, sans-serif; } }`,
);

export const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 920px; margin: 0 auto;
  padding: 24px 16px 48px; }
h1 { font-size: 28px; line-height: 1.2; margin: 0; }
h2 { font-size: 20px; margin: 36px 0 8px; padding-bottom: 4px; border-bottom: 2px solid #1a1a1a; break-after: avoid; }
h3 { font-size: 15px; margin: 20px 0 4px; break-after: avoid; }
h3.receiver { font-size: 17px; margin-top: 28px; padding: 4px 10px; background: #eef3f7; }
h1, h3, p, li { overflow-wrap: anywhere; }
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
.verdict[data-verdict='warned'] { background: #f7d98b; }
.headline { display: flex; flex-wrap: wrap; gap: 8px; font-weight: 600; }
.headline .verdict { padding: 4px 14px; border-radius: 16px; }
.warnings { padding: 0; list-style: none; }
.warnings li { margin: 6px 0; padding: 6px 12px; border-left: 4px solid #e69f00; background: #fdf6e7; }
.opening { font-size: 17px; margin: 12px 0; }
.simulated { margin: 10px 0; padding: 6px 12px; border: 2px solid #b34700; background: #fdf0e7; }
.cause { display: flex; gap: 12px; font-size: 13px; }
.cause span { flex: none; min-width: 5em; color: #1a1a1a; }
.equation { padding: 4px 12px; border-left: 4px solid #d5dfe7; break-inside: avoid; }
.equation p { margin: 3px 0; }
.equation .quiet, .coefficient { padding-left: 20px; font-size: 0.9em; }
.equation code { font-size: inherit; }
sub, sup { line-height: 0; }
.drawings { display: flex; flex-wrap: wrap; gap: 8px 24px; break-inside: avoid; }
.drawings div { flex: 1 1 200px; }
.drawings svg { display: block; width: 100%; max-width: 280px; }
.drawings p { margin: 4px 0; }
figure { margin: 16px 0 28px; break-inside: avoid; }
figure img { display: block; width: 100%; }
figcaption, .note { font-size: 13px; }
code, pre { font-size: 12px; }
pre { padding: 12px; background: #f5f5f5; white-space: pre-wrap; overflow-wrap: anywhere; }
nav { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-top: 12px; font-size: 14px; }
a, summary { color: #005a8e; cursor: pointer; }
canvas, .turn-hint, .turn-title, .signature { display: none; }
@media screen {
  .live canvas { display: block; width: 100%; height: min(520px, 85vw); cursor: grab; touch-action: pan-y; }
  .live .turn-hint { display: inline; }
  .live .turn-title { display: block; margin: 0; font-size: 13px; font-weight: 700; }
  .live picture { display: none; }
}
@media ${PHONE} {
  h1 { font-size: 23px; }
  .lines tr { display: flex; flex-wrap: wrap; justify-content: space-between; padding: 4px 0; border-bottom: 1px solid #e2e2e2; }
  .lines tr > *, .lines tr > td:first-of-type { width: auto; padding: 0; border: 0; }
  .lines tr > td:last-child { width: 100%; font-size: 13px; }
  .listing th, .listing td { white-space: nowrap; }
  #section-agreement td:first-child { min-width: 11em; white-space: normal; }
  .scroll { background: linear-gradient(to left, #fff 20px, #fff0) right / 40px 100% no-repeat local,
    linear-gradient(to left, #0003, #0000) right / 14px 100% no-repeat scroll; }
  #files thead { display: none; }
  #files tr { display: block; padding: 4px 0; border-bottom: 1px solid #e2e2e2; }
  #files td { display: block; padding: 0; border: 0; white-space: normal; overflow-wrap: anywhere; }
  #files td + td { color: #555; }
  .opening { font-size: 16px; }
  figure img { max-width: 440px; }
}
@page { margin: 16mm; @bottom-right { content: counter(page) ' of ' counter(pages); font: 9.5px system-ui, sans-serif; } }
@media print {
  body { padding: 0; font-size: 12px; line-height: 1.35; print-color-adjust: exact; }
  h1 { font-size: 22px; }
  h2 { font-size: 17px; margin-top: 18px; }
  h3 { font-size: 13px; margin-top: 12px; }
  p { margin: 8px 0; }
  th, td { padding: 2px 10px 2px 0; }
  .opening { font-size: 13px; margin: 8px 0; }
  .cause { font-size: 10px; }
  nav, .screen-only { display: none; }
  tr, li:not(:has([open])) { break-inside: avoid; }
  summary { color: #555; list-style: none; break-after: avoid; }
  .scroll { overflow: visible; }
  .listing, figcaption, code, .note { font-size: 9.5px; }
  .listing td:first-child { min-width: 15em; white-space: normal; overflow-wrap: anywhere; }
  details::details-content { content-visibility: visible; }
  .warnings details:not([open])::details-content { content-visibility: hidden; }
  .warnings details:not([open]) summary::after { content: ', in calibration.json'; }
  .signature { display: flex; gap: 24px; margin: 0; padding-top: 48px; break-before: avoid; break-inside: avoid; }
  .signature span { flex: 1; border-top: 1px solid #1a1a1a; }
  #verdict { break-after: page; }
}
`);
