import type { FunctionSymbol, Occurrence } from "../check/symbols.ts";
import { bind, formatType, resolve, substitute } from "../check/types.ts";
import { NO_PARTNER, type Token, t } from "../syntax/tokens.ts";
import { behindAlias, type Callable, callableOf, describe } from "./describe.ts";
import { receiverAt, typeArgumentsAt } from "./hover.ts";
import type { View } from "./sources.ts";
import { tokensOf } from "./tokens.ts";

export interface SignatureHelp extends Callable {
  /** The argument that the cursor is in, from 0. */
  readonly active: number;
  readonly documentation?: string;
}

const CLOSERS = [t.RightParen, t.RightBracket, t.RightBrace, t.Greater];
const STATEMENT_STARTS = [t.Auto, t.Const, t.Return, t.While, t.For, t.Import, t.Class];

/** For the innermost call around the cursor. It goes by tokens, since a call that is being typed does not parse. */
export function signatureHelp(view: View, offset: number): SignatureHelp | undefined {
  const tokens = tokensOf(view.file);
  let commas = 0;
  for (let at = tokens.findLastIndex(({ end, image }) => end <= offset && image !== ""); at > 0; at--) {
    const { tokenType, partner } = tokens[at];
    if (CLOSERS.includes(tokenType) && partner !== NO_PARTNER) at = partner;
    else if (tokenType === t.Comma) commas++;
    else if (STATEMENT_STARTS.includes(tokenType)) return undefined;
    else if (tokenType === t.LeftBrace && !opensLiteral(tokens[at - 1])) return undefined;
    else if (tokenType === t.LeftParen || tokenType === t.LeftBracket || tokenType === t.LeftBrace) {
      const name = tokenType === t.LeftParen ? calleeBefore(tokens, at) : undefined;
      const callee = name && view.index.occurrenceAt(view.file.source.path, name.end);
      if (name) return callee && !callee.isDeclaration ? helpFor(view, callee, commas) : undefined;
      commas = 0;
    }
  }
  return undefined;
}

function opensLiteral({ tokenType }: Token): boolean {
  return [t.LeftParen, t.LeftBracket, t.Comma, t.Colon].includes(tokenType);
}

function calleeBefore(tokens: readonly Token[], paren: number): Token | undefined {
  const { tokenType, partner } = tokens[paren - 1];
  const name = tokens[tokenType === t.Greater && partner !== NO_PARTNER ? partner - 1 : paren - 1];
  return name.tokenType === t.Name ? name : undefined;
}

function helpFor(view: View, callee: Occurrence, active: number): SignatureHelp | undefined {
  const symbol = behindAlias(callee.symbol);
  const substitution = typeArgumentsAt(view, callee);
  const { documentation } = describe(symbol);
  if (symbol.kind === "variant") return { ...callableOf(symbol), active, documentation };
  if (symbol.kind === "function") {
    const callable = callableOf(symbol, substitution);
    const longer = active >= symbol.params.length ? overloadOf(view, callee, symbol) : undefined;
    return { ...callable, ...(longer && { parameters: longer.parameters }), active, documentation };
  }
  if (symbol.kind !== "variable" && symbol.kind !== "field") return undefined;
  const type = resolve(substitute(symbol.type, substitution ?? new Map()));
  if (type.kind !== "function") return undefined;
  const tail = `) returns ${formatType(type.result)}`;
  return { head: `${symbol.name}(`, parameters: type.params.map(formatType), tail, active, documentation };
}

/** The stdlib's second form of a function, such as `range` with a step. */
function overloadOf(view: View, callee: Occurrence, { attributes }: FunctionSymbol): Callable | undefined {
  const [name] = attributes.get("overload") ?? [];
  if (name === undefined) return undefined;
  const receiver = receiverAt(view, callee);
  const method = receiver && view.program.findMethod(receiver, name);
  if (method) return callableOf(method.symbol, bind(method.symbol.typeParameters, method.typeArgs));
  const plain = view.program.stdlibFunctions("core/prelude").get(name);
  return plain && callableOf(plain);
}
