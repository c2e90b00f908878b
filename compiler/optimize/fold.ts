// Rewrites of one instruction that need to know only where its operands come from.
import { type Instruction, type InstructionOf, instruction, type Value } from "../ir/ir.ts";
import { HEADER_SIZE, ITEMS_OFFSET, TAG_OFFSET } from "../ir/memory.ts";
import { evaluate, OPCODES, oppositeOf, type PureOpcode } from "../ir/opcodes.ts";
import { INT_MAX, INT_MIN, i32, i64, integerOf, isConstant, operandsOf, resolved, zeroOf } from "../ir/values.ts";

/** The value that an instruction is known to give, or a simpler instruction with the same results. */
export type Folded = Value | Instruction | undefined;

export function fold(each: Instruction): Folded {
  switch (each.op) {
    case "primitive":
      return evaluate(each.opcode, each.args) ?? foldPrimitive(each);
    case "checked":
      return foldChecked(each);
    case "isUnique":
      return isConstant(each.args[0]) ? i32(false) : undefined;
    case "load":
      return each.access.region.kind === "frozen" ? foldFrozenLoad(each) : foldStaticItem(each);
    case "index":
      return foldIndex(each);
    case "callIndirect": {
      const { constant } = each.args[each.args.length - 1];
      if (typeof constant !== "object" || constant.kind !== "function") return undefined;
      return instruction({ op: "call", callee: constant }, each.args.slice(0, -1), each.results, each.span);
    }
    default:
      return undefined;
  }
}

function isTruthValue({ definition }: Value): boolean {
  return (
    definition?.op === "isUnique" ||
    (definition?.op === "primitive" && OPCODES[definition.opcode].isComparison === true)
  );
}

function foldPrimitive(each: InstructionOf<"primitive">): Folded {
  const { opcode, args } = each;
  const as: Rewrite = (other, ...operands) =>
    instruction({ op: "primitive", opcode: other }, operands, each.results, each.span);
  if (args.length === 1) return foldUnary(opcode, args[0], as);
  if (opcode === "select") return foldSelect(args, as);
  const { commutes, identity, absorbsZero, relation } = OPCODES[opcode];
  const a = args[0];
  const b = args[1];
  if (commutes && integerOf(a) !== undefined && !isConstant(b)) return as(opcode, b, a);
  const right = integerOf(b);
  if (right === undefined) return opcode === "i64.add" ? foldNegatedTerm(a, b, as) : undefined;
  if (right === identity) return a;
  if (right === 0n && absorbsZero) return b;
  if (right === 0n && relation && a.definition?.op === "itemSize") return evaluate(opcode, [i64(1), b]);
  const order = relation?.order;
  return order === "eq" || order === "ne" ? foldEquality(a, right, order === "eq", as) : undefined;
}

type Rewrite = (opcode: PureOpcode, ...operands: Value[]) => Instruction;

/** A range that counts down gives `first + n * -1`. */
function foldNegatedTerm(a: Value, b: Value, as: Rewrite): Folded {
  const [term, factor] = operandsOf(b, "i64.mul") ?? [];
  return factor && integerOf(factor) === -1n ? as("i64.sub", a, term) : undefined;
}

function foldSelect([yes, no, condition]: readonly Value[], as: Rewrite): Folded {
  if (isConstant(condition)) return integerOf(condition) === 0n ? no : yes;
  if (integerOf(yes) !== 1n || integerOf(no) !== 0n || !isTruthValue(condition)) return undefined;
  return yes.type === "i64" ? as("i64.extend_i32_u", condition) : condition;
}

function foldEquality(value: Value, constant: bigint, isEqual: boolean, as: Rewrite): Folded {
  const isObject = value.definition?.op === "construct" || typeof value.constant === "object";
  if (isObject && constant === 0n) return i32(!isEqual);
  if (!isTruthValue(value) || (constant !== 0n && constant !== 1n)) return undefined;
  return isEqual === (constant === 1n) ? value : as("i32.eqz", value);
}

function foldUnary(opcode: PureOpcode, { definition }: Value, as: Rewrite): Folded {
  if (definition?.op !== "primitive") return undefined;
  const isUndone = OPCODES[opcode].undoes === OPCODES[definition.opcode].operator;
  if (!isUndone && opcode !== "i32.eqz") return undefined;
  const inner = definition.args.map(resolved);
  // A pointer's address is a plain number, and must not turn back into a use of the object.
  if (inner.some(({ type }) => typeof type !== "string")) return undefined;
  if (isUndone) return inner[0];
  if (definition.opcode === "i32.eqz") return isTruthValue(inner[0]) ? inner[0] : undefined;
  const opposite = oppositeOf(definition.opcode);
  return opposite ? as(opposite, ...inner) : undefined;
}

function foldChecked(each: InstructionOf<"checked">): Folded {
  const [a, b, site] = each.args;
  const { operator, commutes, identity } = OPCODES[each.opcode];
  const left = integerOf(a);
  const right = integerOf(b);
  if (right === undefined) {
    return left !== undefined && commutes ? Object.assign(each, { args: [b, a, site] }) : undefined;
  }
  if (right === identity) return a;
  if (right === 0n) return b;
  if (left === undefined) return undefined;
  const value = operator === "add" ? left + right : operator === "sub" ? left - right : left * right;
  return value >= INT_MIN && value <= INT_MAX ? i64(value) : undefined;
}

function foldIndex({ args, results }: InstructionOf<"index">): Value | undefined {
  const [index, length] = [integerOf(args[0]), integerOf(args[1])];
  if (index === undefined || length === undefined || results.length === 0) return undefined;
  return index >= -length && index < length ? i64(index < 0n ? index + length : index) : undefined;
}

/** A list in the module's image is never unique, so its items never change. */
function foldStaticItem({ access, args: [list, address] }: InstructionOf<"load">): Value | undefined {
  const data = list?.constant;
  if (access.region.kind !== "value" || typeof data !== "object" || data.kind !== "data") return undefined;
  const [{ definition: items }, step] = operandsOf(address, "i32.add") ?? [address, i32(0)];
  const distance = integerOf(step);
  const isFirstItem = items?.access?.offset === ITEMS_OFFSET && resolved(items.args[0]).constant === data;
  if (!isFirstItem || items.access?.region.kind !== "frozen" || distance === undefined) return undefined;
  const place = HEADER_SIZE + Number(distance) + access.offset;
  const word = data.words.find(({ offset, bytes }) => offset === place && bytes === access.bytes);
  return place >= HEADER_SIZE && word?.value.type === access.type ? resolved(word.value) : undefined;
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
