/** The names of the widget's attributes, by what they change. */

import { attributeOf, FIELDS } from "../study/settings.js";

export const SOURCES = ["problem", "src", "example"];
export const LOOKS = ["view", "editable", "run", "theme", "compare", "workbench", "figure"];
export const OPTIONS = FIELDS.map(({ name }) => attributeOf(name));
export const ATTRIBUTES = [...SOURCES, ...LOOKS, "algorithm", "against", "at", "old", ...OPTIONS];
