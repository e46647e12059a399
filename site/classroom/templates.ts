/** Problems to start one's own from. */

import type { Shared } from "../study/link.js";
import { type Drawing, writeDrawing } from "./drawing.js";

function drawn(names: string, domain: Omit<Drawing["variables"][number], "name">, constraints: string[]): string {
  return writeDrawing({ variables: names.split(" ").map((name) => ({ name, ...domain })), constraints });
}

const TEXTS: Record<string, [algorithm: string, text: string]> = {
  Blank: ["ac3", drawn("a", { min: 1, max: 3 }, [])],
  Colours: [
    "fc",
    drawn("north east south west", { values: ["red", "green", "blue"] }, [
      "north != east",
      "east != south",
      "south != west",
      "west != north",
      "north != south",
    ]),
  ],
  Timetable: ["ac3", drawn("maths art music", { min: 1, max: 4 }, ["maths < art", "art < music", "music - maths >= 3"])],
  Tasks: [
    "disjunctive",
    "job,task,machine,duration\nbox,cut box,saw,2\nbox,glue box,bench,3\ntray,glue tray,bench,2\ntray,cut tray,saw,4\n",
  ],
};

export const templates = Object.entries(TEXTS).map(([title, [algorithm, text]]): [string, Shared] => [
  title,
  { name: "My problem", text, settings: {}, course: { entrants: [{ algorithm }] } },
]);
