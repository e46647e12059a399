import { css } from "lit";

export const appStyles = css`
  :host { display: grid; grid-template-columns: 18rem minmax(0, 1fr); gap: 1rem; align-items: start; }
  @media (max-width: 50rem) { :host { grid-template-columns: minmax(0, 1fr); } }
  * { box-sizing: border-box; }
  [hidden] { display: none !important; }

  form, section { padding: 1rem; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
  form { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.8rem; }
  label { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.2rem; align-content: end; font-size: 0.87rem; color: var(--quiet); }
  input, select, button { min-height: 2.4rem; font: inherit; font-size: 1rem; color: var(--ink); }
  input:not([type="file"]), select { width: 100%; padding: 0 0.5rem; background: var(--card); border: 1px solid var(--line); border-radius: 6px; }
  input[type="file"] { min-height: 0; font-size: 0.87rem; }
  input[type="checkbox"] { width: auto; min-height: 0; }
  label.tick { display: flex; gap: 0.5rem; align-items: center; }
  .pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0.6rem; }
  .group { display: contents; }
  .fields { display: grid; grid-template-columns: repeat(auto-fill, minmax(11rem, 1fr)); gap: 0.6rem; align-items: end; }
  .fields .wide { grid-column: span 2; }
  section form { padding: 0.8rem 0 0; border: 0; border-top: 1px solid var(--line); border-radius: 0; }
  ul { margin: 0; padding-left: 1.2rem; overflow-wrap: anywhere; }
  td button { min-height: 1.8rem; padding: 0 0.7rem; }
  summary { cursor: pointer; color: var(--accent); }
  details label { margin-top: 0.6rem; }
  button, ::file-selector-button { padding: 0.3rem 0.9rem; font: inherit; color: var(--ink); background: var(--paper); border: 1px solid var(--line); border-radius: 6px; cursor: pointer; }
  button.main { color: var(--card); background: var(--accent); border-color: var(--accent); font-weight: 600; }
  button:disabled { opacity: 0.45; cursor: default; }

  p { margin: 0; overflow-wrap: anywhere; }
  section { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.8rem; justify-items: stretch; min-height: 8rem; align-content: start; }
  .top { display: flex; flex-wrap: wrap; gap: 0.5rem; justify-content: space-between; align-items: center; min-height: 2.4rem; }
  [role="status"] { font-size: 1.15rem; font-weight: 600; }
  [role="alert"] { padding: 0.7rem; color: var(--alarm); border: 1px solid; border-radius: 6px; }
  h2 { margin: 0.4rem 0 0; font-size: 1rem; }
  .quiet { color: var(--quiet); font-size: 0.87rem; }
  dl { display: flex; flex-wrap: wrap; gap: 0.4rem 1.8rem; margin: 0; }
  dt { color: var(--quiet); font-size: 0.8rem; }
  dd { margin: 0; font-size: 1.2rem; font-variant-numeric: tabular-nums; }
  table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
  th, td { padding: 0.3rem 0.8rem 0.3rem 0; text-align: left; border-bottom: 1px solid var(--line); overflow-wrap: anywhere; }
  thead th { color: var(--quiet); font-size: 0.8rem; font-weight: 400; overflow-wrap: normal; }
  tbody th { font-weight: 500; }
  .room { display: inline-block; height: 0.5rem; max-width: 60%; background: var(--slack); }
`;
