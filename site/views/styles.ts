import { css } from "lit";

/** The colours, for all that is inside .themed. A host page can override each as --leeway-…. */
export const theme = css`
  .themed {
    --ink: var(--leeway-text, light-dark(#1c2330, #e6e9ef));
    --quiet: var(--leeway-muted, light-dark(#566072, #a3acbc));
    --paper: var(--leeway-panel, light-dark(#f4f5f8, #14171d));
    --card: var(--leeway-background, light-dark(#ffffff, #1d212a));
    --line: var(--leeway-border, light-dark(#d5d9e0, #39404e));
    --accent: var(--leeway-accent, light-dark(#2560c8, #8ab4ff));
    --slack: var(--leeway-slack, light-dark(#0d7f55, #4fd6a0));
    --alarm: var(--leeway-alarm, light-dark(#b3261e, #ff9c93));
    --mono: var(--leeway-mono, ui-monospace, "Cascadia Mono", Menlo, Consolas, monospace);
  }
`;

/** Sizes are in em, so that a host page's root font size does not matter. */
export const controls = css`
  :host { display: block; }
  * { box-sizing: border-box; }
  [hidden] { display: none !important; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
  p, h2, h3, ul { margin: 0; overflow-wrap: anywhere; }
  h2, h3 { font-size: 1em; }
  a { color: var(--accent); }
  .quiet { color: var(--quiet); font-size: 0.9em; }
  .stack { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.8em; align-content: start; }
  .row { display: flex; flex-wrap: wrap; gap: 0.5em; align-items: center; }
  .spring { margin-left: auto; }
  input, select, button, textarea { min-height: 2.4em; font: inherit; color: var(--ink); border: 1px solid var(--line); border-radius: 6px; }
  input, select, textarea { min-width: 0; padding: 0 0.5em; background: var(--card); }
  input::placeholder { color: var(--quiet); opacity: 1; }
  input[type="checkbox"] { width: 1.2em; min-height: 1.2em; margin: 0; accent-color: var(--accent); }
  button { padding: 0 0.9em; background: var(--card); cursor: pointer; }
  button:hover:enabled { border-color: var(--accent); }
  button.main { padding: 0 1.4em; color: var(--card); background: var(--accent); border-color: var(--accent); font-weight: 600; }
  button.small { min-height: 2em; padding: 0 0.6em; font-size: 0.9em; }
  button[aria-pressed="true"], button[aria-expanded="true"] { background: color-mix(in srgb, var(--accent) 14%, var(--card)); border-color: var(--accent); box-shadow: inset 0 -2px var(--accent); }
  button:disabled { opacity: 0.45; cursor: default; }
  .fields { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(13em, 100%), 1fr)); gap: 0.6em; align-items: end; }
  label { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.15em; }
  label > span { color: var(--quiet); font-size: 0.87em; }
  label.tick { display: flex; gap: 0.5em; align-items: center; }
  label.wide, .fields label.tick { grid-column: 1 / -1; }
  summary { width: fit-content; padding: 0.25em 0; color: var(--accent); cursor: pointer; }
  details[open] > summary { margin-bottom: 0.4em; }
  [role="alert"] { padding: 0.6em 0.8em; color: var(--alarm); border: 1px solid; border-radius: 6px; }
  table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
  th, td { padding: 0.3em 0.8em 0.3em 0; text-align: left; border-bottom: 1px solid var(--line); overflow-wrap: anywhere; min-width: 4.5em; }
  thead th { color: var(--quiet); font-size: 0.85em; font-weight: 400; overflow-wrap: normal; }
  tbody th { font-weight: 500; }
`;

/** The marks of every chart. */
export const marks = css`
  svg { display: block; max-width: 100%; font-size: 12px; }
  text { fill: var(--quiet); dominant-baseline: central; }
  text.ink { fill: var(--ink); }
  .band { fill: var(--paper); }
  .grid { stroke: var(--line); fill: none; }
  .slack { fill: var(--slack); }
  .limit { stroke: var(--alarm); stroke-dasharray: 4 3; fill: none; }
  .legend { display: flex; flex-wrap: wrap; gap: 0.1em 1.1em; color: var(--quiet); font-size: 0.87em; }
  .legend svg { display: inline; margin-right: 0.35em; vertical-align: -1px; }
`;
