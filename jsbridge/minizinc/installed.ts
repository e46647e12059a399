/** In Node, the compiler is the installed program. */

import { builtin, nodeProcess } from "../node.js";
import { FLAT_FILE, NoCompiler, OUTPUT_FILE, type Outcome, outOfMemory, type Runner } from "./run.js";

const NOT_FOUND = 127;

/** It is undefined in a browser. */
export function installedRunner(program = nodeProcess()?.env?.MINIZINC || "minizinc"): Runner | undefined {
  const [files, children, system] = [builtin("node:fs/promises"), builtin("node:child_process"), builtin("node:os")];
  if (!files || !children || !system) return undefined;
  return async ({ files: given, args, input, megabytes }, signal) => {
    const cwd = await files.mkdtemp(`${system.tmpdir()}/leeway-`);
    const limited = ["/bin/sh", "-c", `ulimit -v ${Math.ceil(1024 * megabytes)}; exec "$0" "$@"`];
    const [command = "", ...rest] = [...(system.platform() === "linux" ? limited : []), program, ...args];
    try {
      for (const [name, text] of Object.entries(given)) {
        await files.mkdir(`${cwd}/${name}`.replace(/\/[^/]*$/, ""), { recursive: true });
        await files.writeFile(`${cwd}/${name}`, text);
      }
      const outcome = await new Promise<Omit<Outcome, "written">>((resolve, reject) => {
        const child = children.execFile(
          command,
          rest,
          { cwd, signal, killSignal: "SIGKILL", maxBuffer: 2 ** 28 },
          (error, printed, complaint) => {
            if (signal.aborted) reject(signal.reason);
            else if (error?.code === "ENOENT" || error?.code === NOT_FOUND)
              reject(new NoCompiler("is not installed: get it from minizinc.org, or with apt install minizinc"));
            else if (error && /bad_alloc|out of memory/.test(printed + complaint)) reject(outOfMemory(megabytes));
            else resolve({ failed: error !== null, printed, complaint });
          },
        );
        child.stdin.on("error", () => {}); // it may end without reading
        child.stdin.end(input);
      });
      const read = async (name: string): Promise<[string, string | null]> => [
        name,
        await files.readFile(`${cwd}/${name}`, "utf8").catch(() => null),
      ];
      return { ...outcome, written: Object.fromEntries(await Promise.all([FLAT_FILE, OUTPUT_FILE].map(read))) };
    } finally {
      await files.rm(cwd, { recursive: true, force: true });
    }
  };
}
