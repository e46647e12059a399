import { openSolver, peakMegabytes } from "../harness.js";
import type { Answer, Contestant } from "./solver.js";

export const leewaySolver: Contestant = {
  name: "Leeway",
  model: "",
  takes: () => true,
  async solve(page, { text, k, horizon, seconds, seed, workers }) {
    await openSolver(page, workers);
    const options = { k, horizon, seed, timeLimit: seconds, goal: k ? ("robust" as const) : ("optimal" as const) };
    const answer = await page.evaluate(
      async ({ text, options }): Promise<Answer> => {
        const trace: Answer["trace"] = [];
        const note = ({ stats, score, objective }: Awaited<ReturnType<typeof leeway.solve>>): void => {
          const value = options.k ? score : objective;
          if (value !== undefined) trace.push([stats.seconds, value]);
        };
        const result = await leeway.solve(text, { ...options, onProgress: note });
        note(result);
        return { solution: result.solution, proved: result.status === "optimal", trace, seconds: result.stats.seconds };
      },
      { text, options },
    );
    return { ...answer, megabytes: await peakMegabytes(page) };
  },
};
