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

/** Stacks charts that are on the page into one picture that needs no style sheet. Names stay text, as the DOM writes it. */
export function svgOf(charts: [title: string, chart: SVGSVGElement][], colours: CSSStyleDeclaration): SVGSVGElement {
  const make = (name: string, attributes: Record<string, string | number>): SVGElement => {
    const element = document.createElementNS(SVG, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    return element;
  };
  const width = Math.max(...charts.map(([, chart]) => chart.width.baseVal.value)) + 2 * MARGIN;
  const picture = make("svg", { width, "font-family": "system-ui, sans-serif" }) as SVGSVGElement;
  picture.append(make("rect", { width: "100%", height: "100%", fill: colours.backgroundColor }));
  let top = MARGIN;
  for (const [at, [title, chart]] of charts.entries()) {
    const heading = make("text", { x: MARGIN, y: top + 14, "font-size": 15, "font-weight": 600, fill: colours.color });
    heading.textContent = title;
    const group = make("g", { transform: `translate(${MARGIN} ${top + TITLE})` });
    group.append(...painted(chart, `-${at}`).children);
    picture.append(heading, group);
    top += TITLE + chart.height.baseVal.value + MARGIN;
  }
  picture.setAttribute("height", String(top));
  picture.setAttribute("viewBox", `0 0 ${width} ${top}`);
  return picture;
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
    // biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold them
    else if (child instanceof Text) copy.append(child.data.replace(/[\0-\x08\v\f\x0e-\x1f]/g, " "));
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
