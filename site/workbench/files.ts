/** Turns a file that someone opens into text. */

import { solver } from "../solver.js";
import { isPlanning } from "../stepper/course.js";

export interface Opened {
  text: string;
  /** What was assumed or passed over. */
  remarks: string[];
}

export async function readFile(file: File): Promise<Opened> {
  const { text, guessed } = await (await solver()).text(file);
  return {
    text,
    remarks: guessed ? ["The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8."] : [],
  };
}

/** What starts a comment in the model that a file is the data of, if it is data: a .dzn, or a PDDL problem. */
function commentOfModel(name: string, text: string): string | undefined {
  if (/\.dzn$/i.test(name)) return "%";
  return isPlanning(text, "problem") && !isPlanning(text, "domain") ? ";" : undefined;
}

export async function dataLast(files: File[]): Promise<File[]> {
  const starts = await Promise.all(
    files.map((file) =>
      file
        .slice(0, 20_000)
        .text()
        .catch(() => ""),
    ),
  );
  const isData = (file: File, at: number): boolean => commentOfModel(file.name, starts[at] ?? "") !== undefined;
  return [...files.filter((file, at) => !isData(file, at)), ...files.filter(isData)];
}

/** A model with a file as its data, in place of any that it had. It is undefined if the file is not data for it. */
export function withData(model: string, name: string, text: string): string | undefined {
  const comment = commentOfModel(name, text);
  if (!comment || (comment === ";" && !isPlanning(model, "domain"))) return undefined;
  const mark = `\n\n${comment} Data from `;
  const [own = ""] = model.split(mark);
  return `${comment === "%" ? closed(own) : own.trimEnd()}${mark}${name}\n${text}`;
}

/** The last item of a file needs no semicolon, until another follows. */
export function closed(text: string): string {
  const items = text.replace(/"(?:\\.|[^"\\\n])*"|%.*|\/\*[\s\S]*?\*\//g, (part) => (part.startsWith('"') ? '""' : "")).trim();
  return `${text.trimEnd()}${items === "" || items.endsWith(";") ? "" : "\n;"}`;
}
