/** Public MiniZinc models, from the folders that MODELS names. None is in this repository. */

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { Solution } from "../jsbridge/types.js";
import { modelFolders, only } from "./settings.js";

export interface PublicModel {
  name: string;
  text: string;
  files: Record<string, string>;
  sense?: "minimize" | "maximize";
  /** The paths of the data files in its folder or below, the smallest first. */
  dataFiles: string[];
}

export const read = (path: string): string => readFileSync(path, "latin1");

const withoutComments = (text: string): string => text.replace(/%.*|\/\*[\s\S]*?\*\//g, "");

function filesUnder(folder: string, ending: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(ending));
  return paths
    .map((path) => join(folder, path))
    .filter((path) => existsSync(path))
    .sort();
}

function included(text: string, folder: string, files: Record<string, string> = {}): Record<string, string> {
  for (const [, name = ""] of withoutComments(text).matchAll(/include\s*"([^"]+)"/g)) {
    if (name in files || name.startsWith(".") || !existsSync(join(folder, name))) continue;
    files[name] = read(join(folder, name));
    included(files[name], folder, files);
  }
  return files;
}

export function publicModels(): PublicModel[] {
  return modelFolders.flatMap((root) =>
    filesUnder(root, ".mzn").flatMap((path): PublicModel[] => {
      const [name, text] = [relative(root, path), read(path)];
      const solve = /^\s*solve\b[\s\S]*?\b(satisfy|minimize|maximize)\b/m.exec(withoutComments(text))?.[1];
      if (!solve || !only.test(name)) return [];
      const sized = filesUnder(dirname(path), ".dzn").map((data) => [statSync(data).size, data] as const);
      const dataFiles = sized.sort(([a], [b]) => a - b).map(([, data]) => data);
      return [
        {
          name,
          text,
          files: included(text, dirname(path)),
          dataFiles,
          sense: solve === "satisfy" ? undefined : (solve as PublicModel["sense"]),
        },
      ];
    }),
  );
}

/** The names that a model declares as parameters, and gives no value. */
export function inputsOf({ text, files }: PublicModel): string[] {
  const all = withoutComments([text, ...Object.values(files)].join(";")).replace(/"(?:\\.|[^"\\])*"|\{[^{}]*\}/g, "0");
  const items = all.split(";").map((item) => item.trim());
  const declared = items.flatMap(
    (item) =>
      /^(?:enum\s+|(?!.*\b(?:var|constraint|predicate|function|let|solve|annotation)\b)[^=]*:\s*)(\w+)$/s.exec(item)?.[1] ?? [],
  );
  return declared.filter((name) => !items.some((item) => new RegExp(`^${name}\\s*=`).test(item)));
}

/** Those of its data files that give all its inputs. */
export function fittingData(model: PublicModel): string[] {
  const inputs = inputsOf(model);
  return inputs.length === 0
    ? []
    : model.dataFiles.filter(
        (path) => statSync(path).size < 2e6 && inputs.every((name) => new RegExp(`\\b${name}\\s*=`).test(read(path))),
      );
}

/** Constraints that allow only a solution. A set has a 0 or a 1 for each member, and an optional variable one for whether it occurs. */
export function pinning({ text, files }: PublicModel, solution: Solution): string {
  const all = withoutComments([text, ...Object.values(files)].join(";"));
  const sets = new Set([...all.matchAll(/var\s+set\s+of[^:;]*:\s*(\w+)\s*(?:;|=|::)/g)].map(([, name]) => name));
  const pins = Object.entries(solution).map(([name, value]) => {
    const [, whole = "", member] = /^(.*)\[([^[]*)\]$/.exec(name) ?? [];
    if (sets.has(/^\w+/.exec(name)?.[0]) && member !== undefined) return `bool2int(${member} in ${whole}) = ${value}`;
    return `occurs(${name})` in solution ? `absent(${name}) \\/ deopt(${name}) = ${value}` : `${name} = ${value}`;
  });
  return pins.map((pin) => `constraint ${pin};\n`).join("");
}
