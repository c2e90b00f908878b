// Rewrites of one instruction that need to know only where its operands come from.
import { type Instruction, type InstructionOf, instruction, type Value } from "../ir/ir.ts";
import { TAG_OFFSET } from "../ir/memory.ts";
import { evaluate, isComparison } from "../ir/primitives.ts";
import { INT_MAX, INT_MIN, i32, i64, integerOf, isConstant, operandsOf, resolved, zeroOf } from "../ir/values.ts";

/** The value that an instruction is known to give, or a simpler instruction with the same results. */
export type Folded = Value | Instruction | undefined;

const COMMUTATIVE = /^i(32|64)\.(add|mul|and|or|xor|eq|ne)$/;
const NEUTRAL: Readonly<Record<string, bigint>> = {
  add: 0n,
  sub: 0n,
  or: 0n,
  xor: 0n,
  shl: 0n,
  shr_s: 0n,
  shr_u: 0n,
  mul: 1n,
  div_s: 1n,
  div_u: 1n,
  and: -1n,
};
const OPPOSITES: Readonly<Record<string, string>> = { eq: "ne", ne: "eq", lt: "ge", ge: "lt", gt: "le", le: "gt" };

export function fold(each: Instruction): Folded {
  switch (each.op) {
    case "primitive":
      return evaluate(each.name, each.args) ?? foldPrimitive(each);
    case "checked":
      return foldChecked(each);
    case "isUnique":
      return isConstant(each.args[0]) ? i32(false) : undefined;
    case "load":
      return each.access.region.kind === "frozen" ? foldFrozenLoad(each) : undefined;
    case "callIndirect": {
      const { constant } = each.args[each.args.length - 1];
      if (typeof constant !== "object" || constant.kind !== "function") return undefined;
      return instruction({ op: "call", callee: constant }, each.args.slice(0, -1), each.results, each.span);
    }
    default:
      return undefined;
  }
}

/** The integer comparison that holds exactly when this one does not. */
export function oppositeOf(name: string): string | undefined {
  const [, type, relation, sign = ""] = /^(i32|i64)\.(eq|ne|lt|le|gt|ge)(_[su])?$/.exec(name) ?? [];
  return relation && `${type}.${OPPOSITES[relation]}${sign}`;
}

function isTruthValue({ definition }: Value): boolean {
  return definition?.op === "isUnique" || (definition?.op === "primitive" && isComparison(definition.name));
}

function foldPrimitive(each: InstructionOf<"primitive">): Folded {
  const { name, args } = each;
  const as = (other: string, ...operands: Value[]): Instruction =>
    instruction({ op: "primitive", name: other }, operands, each.results, each.span);
  if (args.length === 1) return foldUnary(name, args[0], as);
  if (name === "select") return isConstant(args[2]) ? args[integerOf(args[2]) === 0n ? 1 : 0] : undefined;
  if (args.length !== 2 || !/^i(32|64)\./.test(name)) return undefined;
  const [a, b] = args;
  if (integerOf(a) !== undefined && !isConstant(b) && COMMUTATIVE.test(name)) return as(name, b, a);
  const operation = name.slice(4);
  const right = integerOf(b);
  if (right === undefined) return undefined;
  if (NEUTRAL[operation] === right) return a;
  if (right === 0n && (operation === "mul" || operation === "and")) return b;
  if (operation === "eq" || operation === "ne") return foldEquality(a, right, operation === "eq", as);
  return undefined;
}

type Rewrite = (name: string, ...operands: Value[]) => Instruction;

function foldEquality(value: Value, constant: bigint, isEqual: boolean, as: Rewrite): Folded {
  const isObject = value.definition?.op === "construct" || typeof value.constant === "object";
  if (isObject && constant === 0n) return i32(!isEqual);
  if (!isTruthValue(value) || (constant !== 0n && constant !== 1n)) return undefined;
  return isEqual === (constant === 1n) ? value : as("i32.eqz", value);
}

const INVERSES: Readonly<Record<string, string>> = {
  "i32.wrap_i64": "i64.extend_i32_u",
  "f64.reinterpret_i64": "i64.reinterpret_f64",
  "i64.reinterpret_f64": "f64.reinterpret_i64",
};

function foldUnary(name: string, operand: Value, as: Rewrite): Folded {
  const [original] = operandsOf(operand, INVERSES[name]) ?? [];
  // A pointer's address is a plain number, and must not turn back into a use of the object.
  if (original && typeof original.type === "string") return original;
  const { definition } = operand;
  if (name !== "i32.eqz" || definition?.op !== "primitive") return undefined;
  const inner = definition.args.map(resolved);
  if (inner.some(({ type }) => typeof type !== "string")) return undefined;
  if (definition.name === "i32.eqz") return isTruthValue(inner[0]) ? inner[0] : undefined;
  const opposite = oppositeOf(definition.name);
  return opposite ? as(opposite, ...inner) : undefined;
}

function foldChecked(each: InstructionOf<"checked">): Folded {
  const [a, b, site] = each.args;
  const left = integerOf(a);
  const right = integerOf(b);
  if (right === undefined) {
    return left !== undefined && each.name !== "sub" ? Object.assign(each, { args: [b, a, site] }) : undefined;
  }
  if (right === NEUTRAL[each.name]) return a;
  if (right === 0n) return b;
  if (left === undefined) return undefined;
  const value = each.name === "add" ? left + right : each.name === "sub" ? left - right : left * right;
  return value >= INT_MIN && value <= INT_MAX ? i64(value) : undefined;
}

/** Reads a header or a payload from whatever made the object. */
function foldFrozenLoad({ access, args: [object] }: InstructionOf<"load">): Value | undefined {
  const { constant, definition } = object;
  const matching = (value: Value | undefined): Value | undefined => (value?.type === access.type ? value : undefined);
  if (constant === 0n && access.offset > 0) return zeroOf(access.type);
  if (typeof constant === "object" && constant.kind === "data") {
    return matching(constant.words.findLast(({ offset, addend }) => offset === access.offset && !addend)?.value);
  }
  if (definition?.op === "update" && definition.access.offset === access.offset) return resolved(definition.args[1]);
  if (definition?.op !== "construct") return undefined;
  const field = definition.form.fields.indexOf(access);
  if (field >= 0) return resolved(definition.args[field]);
  const isTag = access.offset === TAG_OFFSET && typeof object.type !== "string" && object.type.tagged;
  return isTag ? i32(definition.form.tag) : undefined;
}
