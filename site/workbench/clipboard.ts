/** Where a paste or a copy goes. Browsers send both to the body unless a field has the focus, so the table cannot listen for itself. */

import { Grid } from "../planner/grid.js";

function focused(): Element[] {
  const path: Element[] = [];
  for (let at = document.activeElement; at; at = at.shadowRoot?.activeElement ?? null) path.push(at);
  return path;
}

/** What is pasted outside the table and any field is a new problem. */
export function listenToClipboard(openText: (text: string) => void, openFiles: (files: File[]) => void): void {
  const isField = (at: unknown): boolean =>
    at instanceof HTMLElement && (at.isContentEditable || at.matches("input, textarea, leeway-editor"));
  const listen = (name: "paste" | "copy", act: (data: DataTransfer, grid: Grid | undefined, event: Event) => void): void =>
    window.addEventListener(name, (event) => {
      const path = focused();
      if (event.clipboardData && ![...path, ...event.composedPath()].some(isField))
        act(
          event.clipboardData,
          path.find((at) => at instanceof Grid),
          event,
        );
    });
  listen("paste", (data, grid) => {
    const text = data.getData("text/plain");
    // A spreadsheet offers its cells as a picture too, so text comes first.
    if (text.trim() === "") openFiles([...data.files]);
    else if (grid) grid.paste(text);
    else openText(text);
  });
  listen("copy", (data, grid, event) => {
    if (!grid) return;
    data.setData("text/plain", grid.copied());
    event.preventDefault();
  });
}
