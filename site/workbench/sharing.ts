/** The dialog with a link to a problem, and the code that embeds it in another page. */

import { html, nothing, type TemplateResult } from "lit";
import { courseAttributes } from "../stepper/course.js";
import { fragmentOf, type Shared } from "../study/link.js";
import { attributeOf } from "../study/settings.js";
import type { Document } from "./document.js";

/** Mail and chat programs cut longer links short. */
const LONGEST_SAFE_LINK = 8000;

export interface Sharing {
  link: string;
  widget: string;
  frame: string;
}

/** The link also has what is on show. A widget solves for itself. */
export async function prepareSharing(shared: Shared, seen: Partial<Document> = {}): Promise<Sharing> {
  const [fragment, page] = [await fragmentOf(shared), location.href.replace(/#.*/, "")];
  const base = location.protocol === "file:" ? "https://example.org/leeway/" : new URL(".", page).href;
  const attributes = Object.entries({ ...shared.settings, ...(shared.course && courseAttributes(shared.course)) })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${attributeOf(name)}="${escaped(String(value))}"`)
    .join("");
  // A script element ends at the first </script, whatever its type.
  const element = /<\/?script/i.test(shared.text)
    ? `<leeway-solver${attributes} problem="${escaped(shared.text)}"></leeway-solver>`
    : `<leeway-solver${attributes}>\n<script type="text/plain">\n${shared.text.trimEnd()}\n</script>\n</leeway-solver>`;
  return {
    link: page + (await fragmentOf({ ...shared, ...seen })),
    widget: `<script type="module" src="${base}widget.js"></script>\n${element}`,
    frame: `<iframe src="${base}embed.html${fragment}" title="${escaped(shared.name)}" width="100%" height="720" frameborder="0"></iframe>`,
  };
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");
}

export function sharing({ link, widget, frame }: Sharing, tell: (message: string) => void): TemplateResult {
  const copy = (text: string) => (): unknown =>
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(text))
      .then(
        () => tell("Copied."),
        () => tell("The browser does not allow copying here. Select the text, and copy it yourself."),
      );
  const part = (label: string, text: string, rows: number, action: string): TemplateResult => html`
    <label><span>${label}</span><textarea readonly rows=${rows} wrap="off" .value=${text} @focus=${(event: Event) => (event.target as HTMLTextAreaElement).select()}></textarea></label>
    <div><button @click=${copy(text)}>${action}</button></div>`;
  return html`
    <p class="quiet">The link itself holds the problem, its options and the plan on show. Nothing is uploaded.</p>
    ${part("Link", link, 2, "Copy link")}
    ${link.length > LONGEST_SAFE_LINK ? html`<p class="quiet">This link is long, and some programs will cut it short. Sending the file is safer.</p>` : nothing}
    ${part("A live widget, for a page of your own", widget, 5, "Copy embed code")}
    ${part("The same as an iframe, for hosts that strip scripts", frame, 2, "Copy embed code as an iframe")}
    ${location.protocol === "file:" ? html`<p class="quiet">This page is a file on your disk, so the link works only here. To send a plan, save its web page under Hand on. In the code, put the address at which you host Leeway.</p>` : nothing}
  `;
}
