import bakery from "./examples/bakery.csv?text";
import building from "./examples/building.json?text";
import climent from "./examples/climent.json?text";
import extension from "./examples/extension.csv?text";
import frequencies from "./examples/frequencies.mzn?text";
import hebrard from "./examples/hebrard.json?text";
import impossible from "./examples/impossible.json?text";
import magic from "./examples/magic.xml?text";
import map from "./examples/map.mzn?text";
import meetings from "./examples/meetings.mzn?text";
import printers from "./examples/printers.json?text";
import queens from "./examples/queens.mzn?text";
import shopfit from "./examples/shopfit.csv?text";
import tolerances from "./examples/tolerances.json?text";
import workshop from "./examples/workshop.json?text";
import { solver } from "./solver.js";
import type { Shared } from "./study/link.js";
import type { Settings } from "./study/settings.js";

export interface Example {
  id: string;
  name: string;
  about: string;
  settings: Settings;
  /** Without a text, the generator of its id makes one. */
  text?: string;
}

const rows: [id: string, name: string, about: string, settings: Settings, text?: string][] = [
  [
    "workshop",
    "Joinery workshop",
    "Four pieces share four machines, two of which have a break.",
    { goal: "reliable", k: 2 },
    workshop,
  ],
  [
    "building",
    "Building a cabin",
    "A crew of four and one crane, with a deadline for the roof.",
    { goal: "reliable", k: 2 },
    building,
  ],
  [
    "extension",
    "Extending a house",
    "A sheet with three estimates for each task, and a risk of rain.",
    { scale: 2, timeLimit: 2 },
    extension,
  ],
  ["shopfit", "Fitting out a shop", "A project sheet with dates, people, lags and due dates.", { timeLimit: 2 }, shopfit],
  ["bakery", "A bakery's morning", "A spreadsheet, in hours with fractions.", { k: 1, horizon: 10, timeLimit: 2 }, bakery],
  [
    "printers",
    "Print shop",
    "Jobs that can run on either of two presses, at different speeds.",
    { goal: "reliable", k: 2, timeLimit: 2 },
    printers,
  ],
  [
    "ta11",
    "Taillard's ta11",
    "A classic job shop of 300 tasks, with 8% more time than its shortest schedule.",
    { k: 3, horizon: 1470 },
  ],
  ["meetings", "A day of meetings", "Start times that still work if one meeting has to shift.", { k: 1, timeLimit: 2 }, meetings],
  [
    "frequencies",
    "Radio frequencies",
    "Channels that stay clear of one another when a transmitter drifts.",
    { k: 2, timeLimit: 2 },
    frequencies,
  ],
  ["tolerances", "A box with tolerances", "Sizes that still work when one of them comes out a little off.", { k: 5 }, tolerances],
  ["map", "Colouring a map", "A plan B for each region, should its colour run out.", { goal: "super" }, map],
  ["queens", "Eight queens", "The classic puzzle in MiniZinc. It has 92 solutions.", { goal: "count" }, queens],
  ["magic", "Magic square", "A puzzle in XCSP3, so tight that no number has any room.", { goal: "feasible" }, magic],
  ["impossible", "An impossible week", "No solution, and the few constraints that are to blame.", {}, impossible],
  [
    "climent",
    "Two variables",
    "The example of Climent et al. Its solution space shows what neighbours are.",
    { direction: "up" },
    climent,
  ],
  [
    "hebrard",
    "The smallest super solution",
    "The example of Hebrard et al.: one of three solutions survives any single loss.",
    { goal: "super" },
    hebrard,
  ],
];

export const examples: Example[] = rows.map(([id, name, about, settings, text]) => ({ id, name, about, settings, text }));

export async function loadExample(id: string): Promise<Shared & { about: string }> {
  const example = examples.find((other) => other.id === id);
  if (!example) throw new Error(`unknown example "${id}"; expected one of: ${examples.map((other) => other.id).join(", ")}`);
  const { name, about, settings } = example;
  return { name, about, settings, text: example.text ?? (await (await solver()).generate({ kind: id })) };
}
