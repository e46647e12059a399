/** What homework stores: an assignment, and what a student hands in. Neither holds a right answer or a mark. */

import type { Posed, Question } from "../../jsbridge/questions.js";
import { solver } from "../solver.js";
import { reading, type Settings } from "../study/settings.js";

export interface Item extends Omit<Question, "answer"> {
  /** Without a seed, the question is about this. */
  problem?: { name: string; text: string; settings: Settings };
  /** Each student gets a variant of their own, by their name. */
  personal?: boolean;
}

export interface Assignment {
  leeway: 1;
  kind: "assignment";
  title: string;
  questions: Item[];
}

export interface HandIn {
  leeway: 1;
  kind: "hand-in";
  /** The checksum of the assignment that it answers. */
  assignment: string;
  student: string;
  /** Null for a question that was left out. */
  answers: (string | null)[];
  checksum: string;
}

export const LINK_PREFIX = "#assignment=";
export const MOST_QUESTIONS = 100;

/** FNV-1a. It shows a slip or a casual edit, and is no signature. */
function hashOf(text: string): number {
  return new TextEncoder().encode(text).reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

/** The title may change, as no answer depends on it. */
export function checksumOf({ questions }: Assignment): string {
  return hashOf(JSON.stringify(questions)).toString(16);
}

export function handIn(assignment: string, student: string, answers: HandIn["answers"]): HandIn {
  const checksum = hashOf(JSON.stringify([assignment, student, answers])).toString(16);
  return { leeway: 1, kind: "hand-in", assignment, student, answers, checksum };
}

export function isAltered({ assignment, student, answers, checksum }: HandIn): boolean {
  return handIn(assignment, student, answers).checksum !== checksum;
}

/** By its start, so that a file that is cut short is still known. */
export function kindOf(text: string): string | undefined {
  return /^\s*\{[^{[]*"kind"\s*:\s*"(assignment|hand-in)"/.exec(text.slice(0, 500))?.[1];
}

function checkVersion(stored: unknown): void {
  const { leeway } = (stored ?? {}) as { leeway?: unknown };
  if (leeway !== 1) throw new Error(`it is of version ${JSON.stringify(leeway)}, and this Leeway reads version 1`);
}

export function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error("it is damaged or cut short");
  }
}

export function checkAssignment(stored: unknown): Assignment {
  checkVersion(stored);
  const { title, questions } = stored as Partial<Assignment>;
  if (typeof title !== "string" || !Array.isArray(questions) || questions.length > MOST_QUESTIONS) {
    throw new Error(`an assignment needs a title, and at most ${MOST_QUESTIONS} questions`);
  }
  const faulty = questions.findIndex(
    (item) => typeof item?.kind !== "string" || (!Number.isInteger(item.seed) && typeof item.problem?.text !== "string"),
  );
  if (faulty >= 0) throw new Error(`question ${faulty + 1} lacks its kind, or its problem`);
  return { leeway: 1, kind: "assignment", title, questions };
}

export function checkHandIn(stored: unknown): HandIn {
  checkVersion(stored);
  const { student, answers } = stored as Partial<HandIn>;
  if (
    typeof student !== "string" ||
    !Array.isArray(answers) ||
    answers.some((answer) => answer !== null && typeof answer !== "string")
  ) {
    throw new Error("it lacks the student's name or the answers");
  }
  return stored as HandIn;
}

/** Has the core word a question as a student gets it, and mark any answer. */
export async function pose({ problem, personal, seed, ...question }: Item, student: string, answer?: string): Promise<Posed> {
  const own =
    seed !== undefined && personal ? hashOf(`${seed} ${student.normalize().toLowerCase().replace(/\s+/g, " ").trim()}`) : seed;
  const posed = await (await solver()).pose(
    problem?.text ?? "",
    { ...question, seed: own, answer },
    reading(problem?.settings ?? {}),
  );
  return { ...posed, problem: posed.problem ?? problem?.text };
}
