import { css } from "lit";

export const stepperStyles = css`
  :host { container-type: inline-size; }
  .stack { gap: 0.45em; }
  .lane { color: var(--ink); background: var(--card); }
  .large :is(.says, .panels) { font-size: 1.45em; }
  .large .says { min-height: 3.5em; font-size: 1.6em; line-height: 1.25; }
  .entrant label { display: flex; gap: 0.4em; align-items: center; max-width: 100%; }
  .entrant { gap: 0.2em 0.8em; }
  .entrant select { max-width: min(20em, 100%); min-height: 2em; }
  .lanes:has(> :nth-child(2)) .entrant > select { max-width: 16em; }
  .beside { flex: 0 1 auto; min-width: 0; max-width: 100%; }
  .transport :is(button, select) { min-height: 2.1em; }
  .panel > svg { max-height: max(var(--picture-room, 200em), 15em); }
  .large .panel > svg { max-height: max(var(--picture-room, 200em) - 45px, 10em); }
  .reserved { flex: 0 1 46em; min-width: 0; min-height: 14em; }
  @container (min-width: 40em) { .transport { position: sticky; top: 0; z-index: 1; padding: 0.3em 0; background: var(--card); } }
  .transport label { display: flex; gap: 0.4em; align-items: center; }
  .transport .main { min-width: 5.5em; }
  .lanes { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24em, 100%), 1fr)); gap: 1.5em; align-items: start; }
  .says { min-height: 3.5em; padding: 0.3em 0.7em; font-size: 1.2em; background: var(--paper); border-left: 4px solid var(--accent); border-radius: 6px; }
  .says.failure { border-color: var(--alarm); }
  .says.solution { border-color: var(--slack); }
  .counts { display: flex; flex-wrap: wrap; gap: 0 0.8em; font-size: 0.9em; font-variant-numeric: tabular-nums; }
  .counts b { font-size: 1.2em; }
  .panels { display: flex; flex-wrap: wrap; gap: 1em 2em; align-items: start; }
  .panel { min-width: 0; max-width: 100%; }
  .panel h3 { margin-bottom: 0.3em; color: var(--quiet); font-weight: 500; }
  ol { margin: 0; padding: 0; list-style: none; }
  .code li { padding: 0.08em 0.5em 0.08em 1.4em; font-family: var(--mono); font-size: 0.87em; white-space: pre-wrap; text-indent: -1.2em; border-radius: 4px; }
  .code li::before { content: "  "; }
  .code li[aria-current="step"] { background: color-mix(in srgb, var(--accent) 18%, var(--card)); }
  .code li[aria-current="step"]::before { content: "› "; font-weight: 700; }
  .items { display: flex; flex-wrap: wrap; gap: 0.25em; max-width: 30em; }
  .chip { display: inline-block; min-width: 1.8em; min-height: 1.8em; margin: 1px; padding: 0.1em 0.4em; line-height: 1.45; text-align: center; border: 1px solid var(--line); border-radius: 5px; }
  button.chip { border-color: var(--accent); }
  mark.chip { color: var(--card); background: var(--accent); border-color: var(--accent); font-weight: 600; }
  del.chip { color: var(--quiet); border-color: transparent; }
  del.chip.lost { color: var(--alarm); border: 1px dashed; font-weight: 600; }
  .domains { width: auto; }
  .domains th, .domains td { padding: 0.1em 0.4em; border: none; }
  .domains th { overflow-wrap: normal; }
  .domains .focus { background: var(--paper); }
  .domains .focus th { font-weight: 700; box-shadow: inset 3px 0 var(--accent); }
  .hand select { max-width: 16em; }

  svg { display: block; max-width: 100%; overflow: visible; }
  text { fill: var(--ink); font-size: 14px; text-anchor: middle; dominant-baseline: central; pointer-events: none; }
  text.left { text-anchor: start; }
  text.name { font-weight: 600; }
  text.name.plain { font-weight: 400; }
  text.name.focus { text-decoration: underline; }
  text.note { fill: var(--quiet); font-size: 12.5px; }
  text.ink { fill: var(--ink); }
  text.halo { stroke: var(--card); stroke-width: 5; stroke-linejoin: round; paint-order: stroke; }
  .line, .sign { fill: none; stroke: var(--quiet); stroke-width: 1.3; stroke-linecap: round; }
  .line.focus { stroke: var(--accent); stroke-width: 2.4; }
  .line.alarm { stroke: var(--alarm); stroke-width: 3.6; }
  .line.undecided { stroke-dasharray: 3 5; }
  .head, .knot { fill: var(--quiet); }
  .head.focus, .queen.focus { fill: var(--accent); }
  .head.alarm, .queen.alarm { fill: var(--alarm); }
  .sign { stroke-width: 2.4; }
  .sign.failure { stroke: var(--alarm); }
  .sign.solution { stroke: var(--slack); stroke-width: 3; }
  .box { fill: var(--card); stroke: var(--quiet); stroke-width: 1.3; }
  .box.focus { stroke: var(--accent); stroke-width: 3; }
  .box.alarm { stroke: var(--alarm); stroke-width: 3; }
  .label { fill: var(--paper); stroke: var(--line); }
  .label.focus { stroke: var(--ink); stroke-width: 1.6; }
  .waiting { --state: var(--accent); }
  .held { --state: light-dark(#b45309, #fbbf24); }
  .consistent { --state: var(--slack); }
  .shaft { fill: none; stroke: var(--state); stroke-width: 2; }
  .waiting .shaft { stroke-dasharray: 5 4; }
  .held .shaft { stroke-width: 5; }
  .tip { fill: var(--state); }
  .grip { stroke: transparent; stroke-width: 18; cursor: pointer; }
  .key { margin-left: 1em; font-size: 0.87em; white-space: nowrap; }
  .key::before { display: inline-block; width: 1.6em; margin: 0 0.3em 0.25em 0; content: ""; border-top: 2px solid var(--state); }
  .key.waiting::before { border-top-style: dashed; }
  .key.held::before { border-top-width: 5px; }
  .fold { fill: color-mix(in srgb, var(--quiet) 30%, var(--card)); stroke: var(--quiet); }
  .bar.buffer { fill: color-mix(in srgb, var(--slack) 25%, var(--card)); stroke: var(--slack); }
  .rule { stroke: var(--line); }
  .bar { fill: color-mix(in srgb, var(--quiet) 30%, var(--card)); stroke: var(--quiet); }
  .bar.window { fill: none; stroke-dasharray: 4 3; }
  .bar.focus { fill: color-mix(in srgb, var(--accent) 32%, var(--card)); stroke: var(--accent); stroke-width: 1.5; }
  .bar.alarm { fill: color-mix(in srgb, var(--alarm) 26%, var(--card)); stroke: var(--alarm); stroke-width: 2.6; }
  .dark { fill: color-mix(in srgb, var(--quiet) 18%, var(--card)); }
  .queen { fill: var(--ink); }
  .target { fill: transparent; cursor: pointer; }
  .target:hover { stroke: var(--accent); stroke-width: 2; }
  .sea { fill: var(--sea); }
  .land { fill: var(--card); }
  .region { fill-opacity: 0.38; stroke: var(--quiet); stroke-linejoin: round; }
  .water { stroke: var(--sea); stroke-width: 11; stroke-linecap: round; }
  .swatch { stroke: var(--ink); stroke-width: 0.7; }
  svg { --sea: color-mix(in srgb, var(--accent) 13%, var(--card)); }
`;
