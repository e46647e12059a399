import { html, nothing, type TemplateResult } from "lit";
import type { Result, Variable } from "../../jsbridge/types.js";

const MOST_ROWS = 500;
const MOST_LISTED = 8;

/** The value and the neighbours of each variable. */
export function valueTable(variables: Variable[], result: Result): TemplateResult {
  const hidden = variables.length - MOST_ROWS;
  return html`
    <table>
      <thead>
        <tr><th scope="col">Variable</th><th scope="col">Value</th><th scope="col">Neighbours</th><th scope="col">Domain</th></tr>
      </thead>
      <tbody>
        ${variables.slice(0, MOST_ROWS).map(
          (variable) => html`
            <tr>
              <th scope="row">${variable.name}</th>
              <td>${result.solution?.[variable.name]}</td>
              <td>${neighbours(variable, result)}</td>
              <td class="quiet">${domain(variable)}</td>
            </tr>
          `,
        )}
      </tbody>
    </table>
    ${hidden > 0 ? html`<p class="quiet">And ${hidden.toLocaleString("en")} more variables, which are in the saved result.</p>` : nothing}
  `;
}

function neighbours({ name }: Variable, { neighbours = {} }: Result): TemplateResult {
  if (!Object.hasOwn(neighbours, name)) return html`<span class="quiet">not scored</span>`;
  const count = neighbours[name] ?? 0;
  return html`${count} <span class="room" style="width: ${Math.min(count, 20) * 8}px"></span>`;
}

function domain({ derived, values, min, max }: Variable): string {
  if (derived) return "derived";
  if (!values) return `${min} to ${max}`;
  return values.slice(0, MOST_LISTED).join(", ") + (values.length > MOST_LISTED ? ", …" : "");
}
