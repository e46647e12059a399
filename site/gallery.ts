import type { Client } from "../jsbridge/client.js";
import building from "./examples/building.json";
import tolerances from "./examples/tolerances.json";
import workshop from "./examples/workshop.json";

export interface Example {
  id: string;
  title: string;
  about: string;
  k: number;
  horizon?: number;
  text(client: Client): string | Promise<string>;
}

function taillard(name: string, size: string, k: number, horizon: number): Example {
  return {
    id: name,
    title: `Taillard's ${name} (${size})`,
    about: "A classic job shop. The horizon is 8% above the shortest known schedule.",
    k,
    horizon,
    text: (client) => client.generate({ name }),
  };
}

export const examples: Example[] = [
  {
    id: "workshop",
    title: "Joinery workshop",
    about: "Four pieces share four machines, two of which have a break.",
    k: 2,
    text: () => workshop,
  },
  {
    id: "building",
    title: "Building a cabin",
    about: "A crew of four and one crane, with a deadline for the roof.",
    k: 2,
    text: () => building,
  },
  taillard("ta01", "225 tasks", 5, 1330),
  taillard("ta11", "300 tasks", 5, 1470),
  taillard("ta41", "600 tasks", 5, 2166),
  taillard("ta71", "2,000 tasks", 5, 5901),
  {
    id: "tolerances",
    title: "A box with tolerances",
    about: "Sizes that still work when one of them comes out a little off.",
    k: 3,
    text: () => tolerances,
  },
  {
    id: "random",
    title: "Random constraints",
    about: "25 variables, and 200 constraints that each forbid a tenth of the pairs of values.",
    k: 1,
    text: (client) => client.generate({ variables: 25, values: 30, constraints: 200, tightness: 0.1, seed: 1 }),
  },
];
