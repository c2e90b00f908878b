// What an `extern` function must keep to, since JavaScript supplies its body.
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import type { Site } from "../site.ts";
import { obstacleTo } from "../typing/crossing.ts";
import type { Routine } from "./routine.ts";

export function checkExtern(site: Site, node: ast.FunctionDeclaration, routine: Routine): void {
  const { text, span } = node.name;
  if (node.typeParameters.length > 0) {
    const help = "declare one for each type, or pass a 'Json'";
    site.error(codes.badExtern, span, `the extern function '${text}' cannot be generic`, help);
  }
  const written = [...node.params.map(({ type }) => type), node.result];
  for (const [index, type] of [...routine.params.map((param) => param.type), routine.result].entries()) {
    const obstacle = obstacleTo(type);
    if (!obstacle) continue;
    const help = "pass plain data, or a function that does the work in Mux";
    site.error(codes.badExtern, written[index]?.span ?? span, `this cannot cross to JavaScript: ${obstacle}`, help);
  }
}
