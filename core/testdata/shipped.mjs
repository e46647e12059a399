// Answers each line of standard input, a call as JSON, with a line of JSON from the built library.

import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const { createSolver } = await import(pathToFileURL(process.argv[2]).href);
const leeway = await createSolver({ workers: 1 });
for await (const line of createInterface({ input: process.stdin })) {
  const { verb, args } = JSON.parse(line);
  console.log(JSON.stringify(await leeway[verb](...args).catch(({ message }) => ({ error: message }))));
}
leeway.close();
