/** A problem with its results, as the workspace stores and exports it. This is version 1, which every later release must read. */

import { checkPlanning, type Planning } from "../planner/planning.js";
import { checkShared, type Shared } from "../study/link.js";
import { assumptions, type Bare, type BareScene } from "../study/plan.js";
import { pick, reading } from "../study/settings.js";

export interface Document extends Omit<Shared, "course"> {
  leeway: 1;
  about?: string;
  /** The example or the link that it still equals. */
  origin?: string;
  /** Without a text, the scene is of the document's own. */
  scene?: Omit<BareScene, "text"> & { text?: string };
  kept?: Bare;
  /** Which view it was left in, and what was decided in the planner's. The first release had neither. */
  view?: View;
  planning?: Planning;
}

export type View = "planner" | "advanced";

/** A document that has no view of its own opens in the planner's, unless it has results or options that only the other shows. */
export function viewOf({ view, scene, kept, settings, text }: Document, preferred: View): View {
  const shown = {
    ...reading(settings),
    ...assumptions(settings),
    ...pick(settings, "confidence", "timeLimit", "scale"),
    ...(settings.goal === "reliable" && pick(settings, "goal", "k")),
  };
  const hasMore = Object.entries(settings).some(([name, value]) => value !== undefined && !(name in shown));
  return view ?? (scene || kept || hasMore || text.trim() === "" ? "advanced" : preferred);
}

export function checkDocument(stored: unknown, subject: string): Document {
  const shared = checkShared(stored, subject);
  const { about, origin, scene, kept, view, planning } = stored as Document;
  const isPlan = (plan: Bare | undefined): boolean =>
    typeof plan?.settings === "object" &&
    Array.isArray(plan.trace) &&
    (!plan.result || (typeof plan.result.stats?.seconds === "number" && Array.isArray(plan.result.notes)));
  if (
    (scene && !(Array.isArray(scene.plans) && scene.plans.every(isPlan) && Array.isArray(scene.changes))) ||
    (kept && !isPlan(kept))
  ) {
    throw new Error(`the results in ${subject} are damaged`);
  }
  return {
    leeway: 1,
    ...shared,
    about,
    origin,
    scene,
    kept,
    view: view === "planner" || view === "advanced" ? view : undefined,
    planning: planning && checkPlanning(planning, subject),
  };
}

export function writeWorkspace(documents: unknown[]): string {
  return JSON.stringify({ leeway: 1, workspace: documents });
}

export function isWorkspace(text: string): boolean {
  return /^\s*\{\s*(?:"leeway"\s*:\s*\d+\s*,\s*)?"workspace"\s*:/.test(text);
}

/** Reads all of an exported workspace, or none of it. */
export function readWorkspace(text: string): Document[] {
  let stored: { leeway?: unknown; workspace?: unknown };
  try {
    stored = JSON.parse(text);
  } catch (cause) {
    throw new Error(`the workspace is damaged or cut short: ${(cause as Error).message}`);
  }
  if (stored.leeway !== 1)
    throw new Error(`the workspace is of version ${JSON.stringify(stored.leeway)}, and this Leeway reads version 1`);
  if (!Array.isArray(stored.workspace)) throw new Error("the workspace has no list of problems");
  return stored.workspace.map((document, at) => checkDocument(document, `problem ${at + 1} of the workspace`));
}
