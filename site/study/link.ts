/** Links that carry a problem and its settings in their fragment, which a browser never sends anywhere. */

import { type Course, checkCourse } from "../stepper/course.js";
import type { Settings } from "./settings.js";

export interface Shared {
  name: string;
  text: string;
  settings: Settings;
  /** With this, a link opens in the stepper. */
  course?: Course;
}

const PREFIX = "#problem=";
const MOST_BYTES = 64 * 2 ** 20;

export async function fragmentOf(shared: Shared): Promise<string> {
  return PREFIX + (await pack({ leeway: 1, ...shared }));
}

export async function pack(value: object): Promise<string> {
  const json = JSON.stringify(value);
  const packed = await new Response(new Blob([json]).stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function carriesProblem(fragment: string): boolean {
  return fragment.startsWith(PREFIX);
}

/** What else a link holds, such as its plans, stays as it is, for the workbench to check. */
export async function readFragment(fragment: string): Promise<Shared> {
  const stored = await unpack(fragment.slice(PREFIX.length));
  const { course } = (stored ?? {}) as Shared;
  return { ...(stored as object), ...checkShared(stored, "the link"), course: course && checkCourse(course) };
}

export async function unpack(packed: string): Promise<unknown> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new Error("too large");
      next.enqueue(chunk);
    },
  });
  try {
    const [base64 = ""] = packed.split("&");
    const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
    return await new Response(
      new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
    ).json();
  } catch {
    throw new Error(
      size > MOST_BYTES ? "the link exceeds the limit of 64 MB" : "the link is damaged or cut short; ask for it again",
    );
  }
}

/** Checks the version and the parts that every stored problem has. */
export function checkShared(stored: unknown, subject: string): Shared {
  const { leeway, name, text, settings = {} } = (stored ?? {}) as Partial<Shared> & { leeway?: unknown };
  if (leeway !== 1) throw new Error(`${subject} is of version ${JSON.stringify(leeway)}, and this Leeway reads version 1`);
  if (typeof name !== "string" || typeof text !== "string" || typeof settings !== "object" || settings === null) {
    throw new Error(`${subject} lacks the name, the text or the settings of a problem`);
  }
  return { name, text, settings };
}
