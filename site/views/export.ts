/** Files for the user to keep. */

import type { PlanFormat } from "../../jsbridge/types.js";
import { solver } from "../solver.js";
import type { Plan } from "../study/plan.js";
import { scoring } from "../study/plan.js";
import { reading } from "../study/settings.js";

const SVG = "http://www.w3.org/2000/svg";
const PAINT = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "opacity",
  "fill-opacity",
  "text-anchor",
  "font-size",
  "font-weight",
  "dominant-baseline",
  "paint-order",
  "stroke-linejoin",
];
const [MARGIN, TITLE] = [12, 28];

export function download(name: string, content: Blob | string, type = "text/plain"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function sheetOf(plan: Plan): Promise<string> {
  const { result, report } = plan;
  if (!result) throw new Error("there is no result yet");
  const measured =
    report?.variables && Object.fromEntries(Object.entries(report.variables).map(([name, room]) => [name, room.neighbours]));
  return (await solver()).export(
    plan.problem,
    { ...result, neighbours: measured ?? result.neighbours },
    "csv",
    reading(scoring(plan)),
  );
}

/** The formats that hold a whole plan: the name for each, and its file's ending. All but the workbook need dates. */
export const PLAN_FORMATS: [PlanFormat, title: string, ending: string][] = [
  ["xlsx", "Workbook", "xlsx"],
  ["mspdi", "Microsoft Project XML", "xml"],
  ["gan", "GanttProject", "gan"],
  ["mermaid", "Mermaid", "mmd"],
  ["ics", "Calendar", "ics"],
];

/** The text is the one that was opened, so that a file of a project tool keeps all that it has. */
export async function planFile(text: string, { problem, result, settings }: Plan, to: PlanFormat): Promise<Blob> {
  if (!result) throw new Error("there is no result yet");
  const changed = typeof problem === "string" ? {} : { problem };
  return new Blob([(await (await solver()).export(text, { ...result, ...changed }, to, reading(settings))) as BlobPart]);
}

/** Puts charts that are on the page into one picture that needs no style sheet. Names stay text, as the DOM writes it. */
export function svgOf(
  charts: [title: string, chart: SVGSVGElement][],
  colours: CSSStyleDeclaration,
  { caption = [] as string[], across = false } = {},
): SVGSVGElement {
  const make = (name: string, attributes: Record<string, string | number>, text = ""): SVGElement => {
    const element = document.createElementNS(SVG, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    element.textContent = forXml(text);
    return element;
  };
  const sizes = charts.map(([, chart]) =>
    across ? chart.viewBox.baseVal : { width: chart.width.baseVal.value, height: chart.height.baseVal.value },
  );
  const widths = sizes.map((size) => size.width + MARGIN);
  const width =
    MARGIN +
    (across
      ? Math.max(
          widths.reduce((sum, one) => sum + one, 0),
          560,
        )
      : Math.max(...widths));
  const picture = make("svg", { width, "font-family": "system-ui, sans-serif" }) as SVGSVGElement;
  picture.append(make("rect", { width: "100%", height: "100%", fill: colours.backgroundColor }));
  let [left, top] = [MARGIN, MARGIN];
  for (const line of caption.flatMap(
    (text) => text.match(new RegExp(`\\S.{0,${Math.floor(width / 10.5)}}(?!\\S)|\\S+`, "g")) ?? [],
  )) {
    picture.append(make("text", { x: MARGIN, y: top + 14, "font-size": 17, fill: colours.color }, line));
    top += TITLE;
  }
  let bottom = top;
  for (const [at, [title, chart]] of charts.entries()) {
    const group = make("g", { transform: `translate(${left} ${top + TITLE})` });
    group.append(...painted(chart, `-${at}`).children);
    picture.append(
      make("text", { x: left, y: top + 14, "font-size": 15, "font-weight": 600, fill: colours.color }, title),
      group,
    );
    bottom = Math.max(bottom, top + TITLE + (sizes[at]?.height ?? 0) + MARGIN);
    [left, top] = across ? [left + (widths[at] ?? 0), top] : [left, bottom];
  }
  picture.setAttribute("height", String(bottom));
  picture.setAttribute("viewBox", `0 0 ${width} ${bottom}`);
  return picture;
}

function forXml(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold them
  return text.replace(/[\0-\x08\v\f\x0e-\x1f]/g, " ");
}

/** A copy with its looks as attributes, and with ids of its own. */
function painted(original: Element, suffix: string): Element {
  const copy = original.cloneNode(false) as Element;
  const style = getComputedStyle(original);
  const renamed = (value: string): string => value.replace(/url\("?[^#]*#([\w-]+)"?\)/, `url(#$1${suffix})`);
  for (const property of PAINT) copy.setAttribute(property, renamed(style.getPropertyValue(property)));
  if (copy.hasAttribute("clip-path")) copy.setAttribute("clip-path", renamed(copy.getAttribute("clip-path") ?? ""));
  if (copy.id) copy.id += suffix;
  copy.removeAttribute("class");
  for (const child of original.childNodes) {
    if (child instanceof Element) copy.append(painted(child, suffix));
    else if (child instanceof Text) copy.append(forXml(child.data));
  }
  return copy;
}

export function svgText(picture: SVGSVGElement): string {
  return new XMLSerializer().serializeToString(picture);
}

export async function pngOf(picture: SVGSVGElement): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svgText(picture))}`;
  await image.decode();
  const sharpness = Math.min(2, 16_000 / image.height);
  const canvas = new OffscreenCanvas(image.width * sharpness, image.height * sharpness);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
