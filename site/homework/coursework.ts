/** The homework on a page: the assignment, a student's answers, and a teacher's marks. It has no DOM. */

import type { Posed, Verdict } from "../../jsbridge/questions.js";
import { explain } from "../solver.js";
import { unpack } from "../study/link.js";
import { remember, remembered } from "../study/memory.js";
import {
  type Assignment,
  checkAssignment,
  checkHandIn,
  checksumOf,
  type HandIn,
  handIn,
  type Item,
  isAltered,
  kindOf,
  LINK_PREFIX,
  parsed,
  pose,
} from "./assignment.js";

export type Offered = NonNullable<Item["problem"]>;
export type Role = "write" | "answer" | "mark";

/** One file that was handed in. Without verdicts it could not be marked, and the remark says why. */
export interface Marked {
  file: string;
  student: string;
  remark: string;
  answers: HandIn["answers"];
  verdicts?: (Verdict | undefined)[];
}

const [ASSIGNMENT, ANSWERS] = ["leeway-assignment", "leeway-answers-"];
const MOST_BYTES = 2 ** 20;

export class Coursework {
  role: Role = "write";
  student = "";
  answers: HandIn["answers"] = [];
  marked: Marked[] = [];
  marking = false;
  onChange = (): void => {};

  /** What a teacher writes. It is the assignment, unless another has been opened. */
  draft: Assignment = { leeway: 1, kind: "assignment", title: "Homework", questions: [] };

  #assignment = this.draft;
  /** By question and answer: its wording, or why it has none. It is undefined while that is on its way. */
  readonly #posed = new Map<string, Posed | string | undefined>();

  constructor() {
    try {
      this.assignment = this.draft = checkAssignment(parsed(remembered(ASSIGNMENT) ?? ""));
    } catch {
      // Nothing was written here before.
    }
  }

  get assignment(): Assignment {
    return this.#assignment;
  }

  /** Answers that were given to the same questions come back. */
  set assignment(assignment: Assignment) {
    if (checksumOf(assignment) !== checksumOf(this.#assignment)) this.marked = [];
    this.#assignment = assignment;
    try {
      ({ student: this.student, answers: this.answers } = checkHandIn(
        parsed(remembered(ANSWERS + checksumOf(assignment)) ?? ""),
      ));
    } catch {
      [this.student, this.answers] = ["", []];
    }
    this.onChange();
  }

  write(change: Partial<Assignment>): void {
    this.assignment = this.draft = { ...this.draft, ...change };
    remember(ASSIGNMENT, JSON.stringify(this.#assignment));
  }

  get handIn(): HandIn {
    return handIn(
      checksumOf(this.#assignment),
      this.student,
      this.#assignment.questions.map((_, at) => this.answers[at] ?? null),
    );
  }

  /** Starts over, under a name. */
  begin(student: string): void {
    [this.student, this.answers] = [student, []];
    this.#keepAnswers();
  }

  answer(at: number, answer: string): void {
    this.answers[at] ??= answer;
    this.#keepAnswers();
  }

  #keepAnswers(): void {
    remember(ANSWERS + checksumOf(this.#assignment), JSON.stringify(this.handIn));
    this.onChange();
  }

  /** Asks the core, once, and tells of a change when it has answered. */
  posed(item: Item, student: string, answer?: string): Posed | string | undefined {
    const key = JSON.stringify([item, student, answer]);
    if (!this.#posed.has(key)) {
      this.#posed.set(key, undefined);
      pose(item, student, answer)
        .catch(explain)
        .then((outcome) => {
          this.#posed.set(key, outcome);
          this.onChange();
        });
    }
    return this.#posed.get(key);
  }

  async openLink(fragment: string): Promise<void> {
    [this.assignment, this.role] = [checkAssignment(await unpack(fragment.slice(LINK_PREFIX.length))), "answer"];
  }

  /** Opens any assignment among some files, and marks all others against it. */
  async openFiles(files: File[]): Promise<void> {
    const read = await Promise.all(
      files.map(async (file) => ({ name: file.name, text: await file.slice(0, 16 * MOST_BYTES).text() })),
    );
    const given = read.findLast(({ text }) => kindOf(text) === "assignment");
    try {
      if (given) this.assignment = checkAssignment(parsed(given.text));
    } catch (error) {
      throw new Error(`${given?.name}: ${explain(error)}`);
    }
    const others = read.filter((file) => file !== given);
    Object.assign(this, { role: others.length > 0 ? "mark" : "answer", marking: true });
    for (const { name, text } of others) {
      this.onChange();
      const marked = await this.#mark(name, text);
      const isSame = (other: Marked): boolean =>
        JSON.stringify([other.file, other.student, other.answers]) === JSON.stringify([name, marked.student, marked.answers]);
      this.marked = [...this.marked.filter((other) => !isSame(other)), marked];
    }
    this.marking = false;
    this.onChange();
  }

  async #mark(file: string, text: string): Promise<Marked> {
    const marked: Marked = { file, student: "", remark: "", answers: [] };
    try {
      const [given, { questions }] = [checkHandIn(parsed(text.slice(0, MOST_BYTES))), this.#assignment];
      Object.assign(marked, { student: given.student, answers: given.answers });
      if (given.assignment !== checksumOf(this.#assignment))
        throw new Error("it answers other questions than those that are open; drop its assignment with it");
      const verdict = async (item: Item, at: number): Promise<Verdict | undefined> =>
        typeof given.answers[at] === "string" ? (await pose(item, given.student, given.answers[at])).verdict : undefined;
      return {
        ...marked,
        verdicts: await Promise.all(questions.map(verdict)),
        remark: isAltered(given) ? "Altered after it was saved." : "",
      };
    } catch (error) {
      return { ...marked, remark: `Not marked: ${explain(error)}.` };
    }
  }
}

/** Whether any of some files is an assignment or a hand-in. */
export async function holdsHomework(files: File[]): Promise<boolean> {
  const starts = await Promise.all(
    files.map((file) =>
      file
        .slice(0, 500)
        .text()
        .catch(() => ""),
    ),
  );
  return starts.some(kindOf);
}
