// Mistakes that the grammar itself notices.
import { syntaxCodes } from "../codes.ts";
import { type Mistake, quote } from "../reporter.ts";

export const semicolon: Mistake = {
  code: syntaxCodes.semicolon,
  message: "Mux has no semicolons",
  help: "remove the ';': a statement ends with its line",
};

export const missingReturns: Mistake = {
  code: syntaxCodes.missingReturns,
  message: "a function must say what it returns",
  help: "after the parameters write 'returns' and a type, or 'returns void' if it gives nothing",
};

export const selfParameter = {
  code: syntaxCodes.foreignFunction,
  message: "'self' is not written as a parameter",
  help: "leave it out: every method has a 'self' and may change it, unless it is 'common'",
} satisfies Mistake;

export const interfaceMethodBody: Mistake = {
  code: syntaxCodes.misplacedItem,
  message: "a method of an interface cannot have a body",
  help: "leave only its header here, and write the body in each class that is this interface",
};

export const externBody: Mistake = {
  code: syntaxCodes.misplacedItem,
  message: "an 'extern' function cannot have a body",
  help: "JavaScript supplies it: remove the body, or remove 'extern'",
};

export const misplacedExtern: Mistake = {
  code: syntaxCodes.misplacedItem,
  message: "an 'extern' function can stand only at the top level of a file",
  help: "move it out of this block",
};

export function missingValue(name: string, isConst: boolean): Mistake {
  const code = syntaxCodes.missingValue;
  if (isConst) return { code, message: `the constant ${quote(name)} has no value`, help: "add '=' and its value" };
  const help = `add '=' and a value, or state the type, as in ${quote(`int ${name}`)}`;
  return { code, message: `'auto' takes the type of ${quote(name)} from a value, but it has none`, help };
}

export function misplacedTest(kind: "test" | "bench"): Mistake {
  const message = `a '${kind}' block can stand only at the top level of a file`;
  return { code: syntaxCodes.misplacedItem, message, help: "move it out of this block" };
}
