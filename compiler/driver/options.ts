export { EDITIONS, type Edition } from "../check/editions/edition.ts";

/** Checks an option of the JavaScript API. The first choice is the default. */
export function choose<const Choice>(name: string, given: Choice | undefined, choices: readonly Choice[]): Choice {
  if (given === undefined) return choices[0];
  if (choices.includes(given)) return given;
  throw new TypeError(`'${name}' must be one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`);
}
