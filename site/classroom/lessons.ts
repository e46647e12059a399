import map from "../examples/map.mzn?text";
import queens from "../examples/queens.mzn?text";
import type { Course, Entrant } from "../stepper/course.js";
import type { Settings } from "../study/settings.js";
import carries from "./examples/carries.mzn?text";
import crates from "./examples/crates.pddl?text";
import island from "./examples/island.mzn?text";
import kiln from "./examples/kiln.csv?text";
import lamps from "./examples/lamps.mzn?text";
import launch from "./examples/launch.csv?text";
import money from "./examples/money.mzn?text";
import morning from "./examples/morning.mzn?text";
import oven from "./examples/oven.csv?text";
import shop from "./examples/shop.csv?text";
import talks from "./examples/talks.mzn?text";
import triangle from "./examples/triangle.mzn?text";
import visits from "./examples/visits.mzn?text";

export interface Exercise {
  name: string;
  text: string;
  course: Course;
  settings: Settings;
}

export interface Lesson {
  topic: string;
  title: string;
  paragraphs: string[];
  exercises: Exercise[];
  question: string;
  answer: string;
}

function exercise(name: string, text: string, entrants: (string | Entrant)[], settings: Settings = {}, old?: string): Exercise {
  return {
    name,
    text,
    settings,
    course: { old, entrants: entrants.map((one) => (typeof one === "string" ? { algorithm: one } : one)) },
  };
}

const FIRST: Settings = { goal: "feasible" };
const fewestFirst = (algorithm: string): Entrant => ({ algorithm, variableOrder: "smallest-domain" });

export const lessons: Lesson[] = [
  {
    topic: "Models",
    title: "What is a constraint problem?",
    paragraphs: [
      "A constraint problem has variables, a domain of values for each, and constraints that say which values go together. A solution gives every variable a value and breaks no constraint. You state what you want, and a solver finds out how.",
      "One puzzle can be stated in many ways. In SEND + MORE = MONEY each letter is a different digit. The first model has one long sum, which says nothing until nearly every letter is known. The second adds a carry for each column, as you would on paper: more variables, but short constraints that bite early.",
    ],
    exercises: [exercise("One sum", money, ["mac"], FIRST), exercise("With carries", carries, ["mac"], FIRST)],
    question:
      "Press Next solution in each model. Which one takes fewer nodes, and which letters does it know before its first guess?",
    answer: "The model with carries takes 14 nodes, and the other 714. Its columns show at once that M is 1, O is 0 and S is 9.",
  },
  {
    topic: "Consistency",
    title: "Consistency: pruning without guessing",
    paragraphs: [
      "Node consistency drops the values that a constraint on one variable forbids. Arc consistency looks at an arc x → y, and drops each value of x that no value of y supports. When x loses a value, others may lose their support, so AC-3 puts the arcs towards x back in its queue.",
      "Path consistency goes further, and drops pairs of values that a third variable cannot go with. None of these ever loses a solution, but a consistent network may still have none. Click an arc in the queue to revise it next.",
    ],
    exercises: [exercise("Talks", talks, ["ac3"]), exercise("Three friends, two rooms", triangle, ["ac3", "pc"])],
    question:
      "In Talks, take the arcs in an order of your own. Does that change the domains at the end? And why does AC-3 miss that the three friends have no solution?",
    answer:
      "The order changes the number of checks, but never the result. Any two of the friends can be given rooms, and an arc only ever sees two.",
  },
  {
    topic: "Backtracking",
    title: "Backtracking, and jumping back",
    paragraphs: [
      "Generate and test checks only whole assignments. Backtracking checks each value against the earlier ones, and at a dead end goes back one variable. If that variable is not to blame, it meets the same dead end again and again.",
      "Backjumping goes straight to the latest variable that is to blame. The conflict-directed kind carries the blame along, so it can jump several times in a row. Backmarking remembers the answers of checks, and learning keeps each dead end as a nogood.",
    ],
    exercises: [
      exercise("An island", island, ["bt", "cbj"], FIRST),
      exercise("Fewer checks", queens, ["bt", "bm"], FIRST),
      exercise("No checks until the end", island, ["gt", "learning"], FIRST),
    ],
    question:
      "Step to 36, where the backjumper passes over the reef. Why could another colour for the reef not have helped? Then press End, and compare the nodes.",
    answer:
      "The dead end lay among the dunes, the moor, the lakes and the vale, and none of them touches the reef. Backtracking cannot see that, and takes 88 nodes to the 55 of the backjumper.",
  },
  {
    topic: "Looking ahead",
    title: "Looking ahead, and choosing well",
    paragraphs: [
      "Forward checking removes the values that clash with each assignment, and so sees a dead end before it gets there. MAC keeps the whole network arc consistent. It visits fewer nodes, and pays more for each. Click a square to place the next queen yourself.",
      "Order matters as much. Take the variable that is most likely to fail, such as the one with the smallest domain, and the value that is most likely to succeed. Min-conflicts gives up on order altogether: it starts with every queen placed, and moves one at a time.",
    ],
    exercises: [
      exercise("Eight queens", queens, ["fc", "mac"], FIRST),
      exercise("Twenty queens", queens.replace("n = 8", "n = 20"), ["fc", fewestFirst("fc")], FIRST),
      exercise("Local search", queens, ["min-conflicts"]),
    ],
    question: "Press End on eight queens. Which wins on nodes, and which on checks? Then see what the order does for twenty.",
    answer:
      "MAC visits fewer nodes, and forward checking makes fewer checks. On twenty queens, taking the smallest domain first saves more than 99% of the nodes.",
  },
  {
    topic: "One machine",
    title: "One machine",
    paragraphs: [
      "Tasks are released at different times, and each is due by some time. If they may be interrupted, a simple rule makes the worst lateness as small as it can be: always run the task that is due soonest.",
      "Without interruptions the problem is hard, but that rule gives a bound, and branch and bound uses it to cut most orders unseen. If due dates must be met, edge finding narrows the windows: a task that cannot fit among a set of others must come before or after them all.",
    ],
    exercises: [
      exercise("With interruptions", oven, ["edd"]),
      exercise("Without", oven, ["lmax"]),
      exercise("Edge finding", kiln, ["edge-finding"]),
    ],
    question: "Without interruptions, the best schedule leaves the oven empty at the start, though the rye is ready. Why?",
    answer: "The rye takes 5, and the buns are due at 4. Once the rye is in, they are 3 late. Waiting for them costs less.",
  },
  {
    topic: "Job shops",
    title: "Job shops and time",
    paragraphs: [
      "In a job shop, each job visits the machines in its own order. The disjunctive graph has an arc for each such order, and a dashed edge between tasks that share a machine. To schedule is to turn every edge into an arc. The longest path, drawn thick, is then the length of the schedule.",
      "The shifting bottleneck orders one machine at a time, the one that hurts most first. Once all orders are fixed, only bounds on differences of times are left. That is a simple temporal network: shortest paths give each event its window, unless a cycle has a negative length.",
    ],
    exercises: [
      exercise("The graph", shop, ["disjunctive"]),
      exercise("Shifting bottleneck", shop, ["shifting-bottleneck"]),
      exercise("A morning", morning, ["stn"]),
    ],
    question:
      "In the morning, edit the 70 minutes from waking to arriving. What is the least that works, and what do you see below it?",
    answer: "60, which is 30 + 5 + 25. With less, the four constraints between wake and arrive form a negative cycle.",
  },
  {
    topic: "Planning",
    title: "Planning",
    paragraphs: [
      "A scheduler is given its tasks; a planner has to find them. An action needs some facts, adds some and deletes others. Forward search goes from the first state towards the goal, and backward search from the goal to what it needs.",
      "Plan-space search adds an action only to meet an open need, and orders two only when one threatens the other. A plan of a given length is also a constraint problem, with a variable for each action, so a solver can try length after length.",
    ],
    exercises: [
      exercise("Forward and backward", crates, ["forward", "backward"]),
      exercise("Plan space", crates, ["plan-space"]),
      exercise("As constraints", crates, ["csp", "csp-plan"]),
    ],
    question:
      "The goal is a on b, and b on c. One action makes the second of these true at once. Why does no shortest plan start with it?",
    answer:
      "That would bury a under both c and b, and have to be undone. The two goals cannot be planned for one after the other. This is Sussman's anomaly.",
  },
  {
    topic: "Robustness",
    title: "Robust, stable, repaired",
    paragraphs: [
      "Problems change. A robust solution stays valid after a small change: its values have neighbours that would do as well. Branch and bound counts the neighbours that each variable may still have, and neighbourhood search does so for a few variables at a time.",
      "A stable solution may break, but has a repair close by; repair-MAC keeps one ready for every variable. When nothing was prepared, dynamic backtracking starts from the old solution, and lets the least important variable give way.",
    ],
    exercises: [
      exercise("Robust", visits, ["bb"], { k: 1 }),
      exercise("By neighbourhoods", visits, ["lns"], { k: 1 }),
      exercise("Stable", map, ["repair-mac"]),
      exercise(
        "Repaired",
        island,
        ["epdb"],
        {},
        "cape = red, marsh = red, reef = green, dunes = green, moor = green, lakes = blue, vale = red",
      ),
    ],
    question:
      "Compare the first solution that branch and bound finds with its last. Which visit gives up its room, and what is gained?",
    answer:
      "The school, at 7, cannot move at all. But then the baker and the dentist can each move both ways, so the score rises from 2 to 4.",
  },
  {
    topic: "Learning",
    title: "Learning from conflicts",
    paragraphs: [
      "This is the engine that gives Leeway its proofs. Whenever a constraint narrows a domain, it can say which earlier bounds forced that. These reasons form the implication graph. At a conflict, the engine follows them back until one bound of the present level is left.",
      "That bound, with those of earlier levels that had a part, can never all hold. The engine keeps this as a clause, and jumps back to where the clause first forces something. From then on it prunes like any other constraint, in every branch.",
    ],
    exercises: [exercise("Six lamps", lamps, ["clause-learning"]), exercise("An island", island, ["clause-learning"])],
    question:
      "With the lamps, press Next failure. Which clause will be learned, and why does the search then jump over the decision on b?",
    answer:
      "The clause is d = 0 or a = 1. Lamp d lights f and, with a off, e too. The decision on b is nowhere in the graph, so another value for it would meet the same conflict.",
  },
  {
    topic: "Buffers",
    title: "Buffers under uncertainty",
    paragraphs: [
      "No task takes just its planned time. If one overruns, the next starts late, and the people who were booked for it wait. If one ends early, nothing is gained, as the next is not ready. So a plan without buffers drifts, even if its estimates are fair.",
      "A promise that lies beyond the planned end leaves time to spend. This algorithm spends it unit by unit, wherever the drift falls most. Every plan meets the same random trials, so that luck cannot pass for a gain. The goal reliable does the same at any size.",
    ],
    exercises: [exercise("One risky task", launch, ["buffers"]), exercise("A shop", shop, ["buffers"])],
    question:
      "The permit takes 4 to 12 days, and the other tasks vary little. Where does most of the buffer go, and why is it not spread evenly?",
    answer:
      "Four of the six days go right after the permit, before Build. A buffer there shields every later task from the one large risk.",
  },
];
