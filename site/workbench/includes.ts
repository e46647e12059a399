/** The page keeps a MiniZinc model as one text. So a file that it includes is copied in, which means the same. */

import { closed, readFile } from "./files.js";

const DATA_MARK = "\n\n% Data from ";

/** It is undefined if the model does not include a file of that name. The lines of the model stay where they are. */
export function withIncluded(model: string, name: string, text: string): string | undefined {
  const isIt = (path: string): boolean => path.split("/").at(-1) === name;
  const without = (part: string): string =>
    part.replace(/%.*|\/\*[\s\S]*?\*\/|\binclude[ \t]*"([^"\n]+)"[ \t]*;|"(?:\\.|[^"\\\n])*"/g, (item, path?: string) =>
      path && isIt(path) ? `/* ${name} is copied in below. */` : item,
    );
  const bare = without(model);
  if (bare === model) return undefined;
  const end = bare.includes(DATA_MARK) ? bare.indexOf(DATA_MARK) : bare.length;
  return `${closed(bare.slice(0, end))}\n\n% Included from ${name}\n${closed(without(text))}${bare.slice(end)}`;
}

/** Puts those of some files that others include into these. */
export async function withIncludes(files: File[]): Promise<File[]> {
  if (files.length < 2 || !files.some(({ name }) => /\.mzn$/i.test(name))) return files;
  const texts = await Promise.all(
    files.map((file) =>
      readFile(file).then(
        ({ text }) => text.replace(/\r\n?/g, "\n"),
        () => "",
      ),
    ),
  );
  const isIncluded = (at: number): boolean =>
    texts.some((text, other) => other !== at && withIncluded(text, files[at]?.name ?? "", "") !== undefined);
  const parts = files.flatMap(({ name }, at) => (isIncluded(at) ? [{ name, text: texts[at] ?? "" }] : []));
  const models = files.flatMap((file, at) => {
    if (isIncluded(at)) return [];
    let text = texts[at] ?? "";
    const copied = new Set<string>();
    // An included file may include another, and each is copied only once.
    for (const _ of parts) {
      for (const { name, text: part } of parts) {
        const joined = withIncluded(text, name, copied.has(name) ? "" : part);
        if (joined !== undefined) copied.add(name);
        text = joined ?? text;
      }
    }
    return [copied.size > 0 ? new File([text], file.name) : file];
  });
  return models.length > 0 ? models : files;
}
