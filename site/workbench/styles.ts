import { css } from "lit";

export const workbenchStyles = css`
  .page { display: flex; flex-direction: column; min-height: 100vh; color: var(--ink); background: var(--paper); }
  .report + .page { display: none; }
  .planner main, .planner .work { display: flex; flex: 1; flex-direction: column; gap: 0.4em; }
  .planner .work { padding: 0.5em 1em; }
  .planner main { padding-bottom: 0; }
  .planner footer { padding-block: 0.2em; }
  .planner .title { grid-template-columns: minmax(0, 22em) minmax(0, 1fr); align-items: center; }
  .planner .title input { font-size: 1.1em; }
  leeway-planner { flex: 1; }
  .tagline { flex: 1 1 20em; }
  header nav.row { gap: 0.3em; }
  header button { min-height: 2.1em; }
  dl { display: grid; grid-template-columns: 12em minmax(0, 1fr); gap: 0.4em 1em; max-width: 60em; margin: 0; }
  dt { font-weight: 600; }
  dd { margin: 0; }
  header, main, footer { width: 100%; max-width: 110em; margin: 0 auto; padding: 0.5em 1em; }
  main { padding-top: 0; }
  h1 { display: flex; gap: 0.35em; align-items: center; margin: 0 0.3em 0 0; font-size: 1.35em; }
  .card { padding: 1em; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
  .card.lessons { padding-top: 0.6em; }
  .title { display: grid; flex: 1 1 16em; grid-template-columns: minmax(0, 1fr); }
  .title input { min-height: 0; margin-left: -0.3em; padding: 0 0.25em; font-size: 1.3em; font-weight: 650; text-overflow: ellipsis; background: none; border-color: transparent; }
  .title input:hover { border-color: var(--line); }
  .panes { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1em; align-items: start; }
  leeway-editor { height: 22em; }
  @media (min-width: 70em) {
    .panes.both { grid-template-columns: minmax(22em, 34%) minmax(0, 1fr); }
    leeway-editor { height: max(22em, 100vh - 17em); }
  }
  @media (max-width: 40em) {
    header, main, footer { padding-inline: 0.5em; }
    .card { padding: 0.7em; }
    .planner .work { padding-inline: 0.5em; }
    .planner .title { flex-basis: 10em; grid-template-columns: minmax(0, 1fr); }
    .tagline { flex-basis: 12em; font-size: 0.8em; }
    header nav.row { flex: 1 0 100%; flex-wrap: nowrap; gap: 0.2em; justify-content: space-between; }
    dl { grid-template-columns: minmax(0, 1fr); }
    header.row { gap: 0.3em; }
    header button { flex: auto; padding: 0 0.2em; font-size: 0.8em; }
    h1 { font-size: 1.1em; }
    .title { flex-basis: 100%; }
  }
  .options { padding: 0.8em; background: var(--paper); border-radius: 8px; }
  .notice { padding: 0.5em 0.8em; background: color-mix(in srgb, var(--accent) 10%, var(--card)); border-radius: 6px; }
  .dropping { outline: 3px dashed var(--accent); outline-offset: -6px; }
  dialog { width: min(60em, 100% - 1em); max-width: none; padding: 1em; color: var(--ink); background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
  dialog::backdrop { background: rgb(0 0 0 / 0.45); }
  dialog h2 { font-size: 1.25em; }
  textarea { padding: 0.4em 0.5em; font-family: var(--mono); font-size: 0.85em; resize: vertical; }
`;
