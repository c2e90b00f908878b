// Functions that the stdlib declares without a body: intrinsics, single instructions and imports.
import { STRING } from "../../check/types.ts";
import type { Builder } from "../../ir/builder.ts";
import { type Interval, newValue, type Value } from "../../ir/ir.ts";
import { HEAP_BASE, headerWord, isCounted, type Scalar, type ValueType } from "../../ir/memory.ts";
import { i32, integerOf, zeroOf } from "../../ir/values.ts";
import { wasmInstruction } from "../../ir/wasm-instruction.ts";
import { awaits, spawns } from "../analysis/spawning.ts";
import { asClass, expectKind, type Layout, type Member, type Operand, slotTypes, valuesOf } from "../data/layout.ts";
import { zeroedData } from "../data/statics.ts";
import type { Frame } from "../frame.ts";
import { put, readPlace, take } from "../places/access.ts";
import { checkIndex, type Location, requireCopy, requireOperandSet, within } from "../places/locations.ts";
import { type Place, placeAt } from "../places/places.ts";
import { temporary } from "../places/variables.ts";
import { fieldOf, makeObject } from "../values/aggregates.ts";
import { checkConstraints, constraintsOf } from "../values/constraints.ts";
import { equalValues, hashValue, writeText } from "../values/derived.ts";
import { adoptView, hasViews, textAddress } from "../values/views.ts";
import { methodOf } from "./calls.ts";
import { resultOf, type Target } from "./monomorphize.ts";
import { invoke } from "./passing.ts";

const CODE_POINTS: Interval = { min: 0n, max: 0x10ffffn };

interface IntrinsicCall {
  readonly frame: Frame;
  readonly code: Builder;
  readonly types: readonly Layout[];
  readonly operands: readonly Operand[];
  /** The first value of each operand. */
  readonly args: readonly Value[];
  readonly site: Value;
}

/** Each gives its result, and then the new values of its `&` parameters. */
const INTRINSICS: Readonly<Record<string, (call: IntrinsicCall) => Value[]>> = {
  size_of: ({ frame, types }) => [frame.unit.rawLists.sizeOf(frame, types[0])],
  is_plain: ({ types }) => [i32(!slotTypes(types[0]).some(isCounted))],
  holds_int: ({ types }) => [i32(slotTypes(types[0]).includes("i64"))],
  same_type: ({ types }) => [i32(types[0] === types[1])],
  is_class: ({ types: [layout] }) => [
    i32(["record", "object"].includes(layout.kind) && !asClass(layout).type.symbol.span.file.isStdlib),
  ],
  checks_heap: ({ frame }) => [i32(frame.unit.options.checkHeap ?? false)],
  counts_allocations: ({ frame }) => [i32(frame.unit.options.entry === "benches")],
  spawns: ({ frame }) => [i32(spawns(frame.unit.program))],
  awaits: ({ frame }) => [i32(awaits(frame.unit.program))],
  collects_cycles: ({ frame }) => [frame.unit.cycles.arePossible],
  has_views: ({ frame, types }) => [i32(hasViews(frame, types[0]))],
  has_string_index: ({ frame }) => [frame.unit.hasStringIndex],
  require_string_index: ({ frame }) => {
    frame.unit.hasStringIndex.replacement = i32(true);
    return [];
  },
  zeroed: ({ types }) => slotTypes(types[0]).map(zeroOf),
  cast: ({ code, types: [from, to], operands, args }) =>
    from === to ? valuesOf(operands) : [castInteger(code, args[0], from, to)],
  opaque: ({ code, operands }) =>
    valuesOf(operands).flatMap((value) => code.emit({ op: "opaque" }, [value], [value.type])),
  equal: ({ frame, operands: [a, b], site }) => [equalValues(frame, a, b, site)],
  hash_of: ({ frame, operands, args, site }) => [hashValue(frame, operands[0], args[1], site)],
  write_text: ({ frame, operands, args, site }) => [writeText(frame, operands[0], args[1], site)],
  read_fields: readFields,
  visit_fields: visitFields,
  write_fields: writeFields,
  check_constraints: ({ frame, operands: [object] }) => {
    checkConstraints(frame, object, constraintsOf(object.layout));
    return [];
  },
  header: ({ code, args }) => [code.widen(code.field(args[0], headerWord(numberOf(args[1]))))],
  set_header: ({ code, args: [object, offset, value] }) =>
    code.emit({ op: "update", access: headerWord(numberOf(offset)) }, [object, code.narrow(value)], [object.type]),
  is_unique: ({ code, args }) => {
    const object = own(code, args[0]);
    return [...code.emit({ op: "isUnique" }, [object], ["i32"]), object];
  },
  address: ({ frame, args }) => [frame.unit.rawLists.addressOf(frame, args[0])],
  text_address: ({ frame, operands }) => [textAddress(frame, operands[0])],
  adopt: ({ code, types, args }) => code.emit({ op: "adopt" }, [code.narrow(args[0])], slotTypes(types[0])),
  adopt_view: ({ frame, types, args }) => [adoptView(frame, types[0], args[0])],
  abandon: ({ code, args: [object] }) => [
    code.widen(code.emit({ op: "abandon" }, [object], ["i32"])[0]),
    zeroOf(object.type),
  ],
  position_in: ({ frame, args, site }) => [checkIndex(frame, args[0], args[1], site)],
  make_unique: ({ frame, code, operands, args: [list] }) => {
    requireCopy(frame, operands[0].layout);
    return code.emit({ op: "unique" }, [list], [list.type]);
  },
  take_item: (call) => {
    const location = ownedItem(call);
    return [...take(call.frame, location).values, location.base[0]];
  },
  init_item: (call) => {
    const location = ownedItem(call);
    put(call.frame, location, call.operands[2].values);
    return [location.base[0]];
  },
  visit_parts: ({ frame, code, args, site }) => code.call(frame.unit.cycles.tracing.visitParts(), [site, ...args]),
  empty_anchor: ({ frame, code, args, site }) => code.call(frame.unit.cycles.tracing.emptyAnchor(), [site, ...args]),
  static_bytes: ({ frame, code, args }) => {
    const create = (): Value => newValue("i64", zeroedData(numberOf(args[0]), 16));
    return [frame.unit.staticOnce(code.span ?? "", frame.layoutOf(STRING), create)];
  },
  heap_base: () => [newValue("i64", HEAP_BASE)],
  call_site: ({ site }) => [site],
  file_names: ({ frame }) => [frame.unit.fileNames()],
  unreachable: ({ code }) => code.unreachable(),
};

export function lowerBuiltin(frame: Frame, target: Target, operands: readonly Operand[], site: Value): Value[] {
  const { code, unit } = frame;
  const { attributes, name } = target.symbol;
  const args = operands.map(({ values }) => values[0]);
  const marks = attributes.get("wasm") ?? attributes.get("host");
  if (!marks) {
    const types = target.typeArgs.map((type) => unit.layouts.of(type));
    return INTRINSICS[name]({ frame, code, types, operands, args, site });
  }
  const [params, results] = marks[marks.length - 1].split("->").map((side) => (side.match(/\w+/g) ?? []) as Scalar[]);
  const converted = args.map((arg, index) => convert(code, arg, params[index]));
  const values = attributes.has("host")
    ? code.call(unit.hostImport(marks[0], marks[1], params, results), converted)
    : wasmInstruction(marks[0], params, results)(code, converted);
  return slotTypes(resultOf(unit, target)).map((type, index) => convert(code, values[index], type));
}

function convert(code: Builder, value: Value, type: ValueType): Value {
  if (value.type === "i64" && type === "i32") return code.narrow(value);
  return value.type === "i32" && type === "i64" ? code.widen(value) : value;
}

function castInteger(code: Builder, value: Value, { type }: Layout, { slots: [slot] }: Layout): Value {
  const converted = convert(code, value, slot.type);
  const isChar = type.kind === "primitive" && type.name === "char";
  if (isChar && converted !== value && converted.definition) converted.range = CODE_POINTS;
  return slot.bytes === 1 ? code.primitive("i32.and", converted, i32(0xff)) : converted;
}

function numberOf(value: Value): number {
  const constant = integerOf(value);
  if (constant === undefined) throw new Error("an intrinsic needs a constant here");
  return Number(constant);
}

function own(code: Builder, object: Value): Value {
  return code.emit({ op: "own" }, [object], [object.type])[0];
}

function ownedItem({ frame, code, types, operands, args: [list, index], site }: IntrinsicCall): Location {
  const owner = { layout: expectKind(operands[0].layout, "list"), values: [own(code, list)] };
  return within(frame, owner, { kind: "item", index, isChecked: false, layout: types[0], site });
}

function readFields({ frame, types: [layout], operands: [given], site }: IntrinsicCall): Value[] {
  const reader = placeAt(temporary(frame, given), site);
  const { members, type } = asClass(layout);
  const fields = members.map((member, index) => {
    const { isConst, initializer } = type.symbol.fields[index];
    if (isConst && initializer) return invoke(frame, { symbol: initializer, typeArgs: type.args }, [], site);
    return readField(frame, reader, member, site);
  });
  return valuesOf([makeObject(frame, layout, fields), readPlace(frame, reader)]);
}

function visitFields({ frame, types: [layout], operands: [given], site }: IntrinsicCall): Value[] {
  const reader = placeAt(temporary(frame, given), site);
  const { members, type } = asClass(layout);
  for (const [index, member] of members.entries()) {
    const { isConst, initializer } = type.symbol.fields[index];
    if (!(isConst && initializer)) readField(frame, reader, member, site);
  }
  return valuesOf([readPlace(frame, reader)]);
}

function writeFields({ frame, types: [layout], operands: [object, given], site }: IntrinsicCall): Value[] {
  const writer = placeAt(temporary(frame, given), site);
  const { symbol, typeArgs } = methodOf(frame, writer.layout, "field");
  for (const { name, isConst, initializer } of asClass(layout).type.symbol.fields) {
    if (isConst && initializer) continue;
    const field = fieldOf(frame, object, name);
    requireOperandSet(frame, field, name, site);
    const label = frame.operand(STRING, frame.unit.string(name));
    invoke(frame, { symbol, typeArgs: [...typeArgs, field.layout.type] }, [writer, label, field], site);
  }
  return valuesOf([readPlace(frame, writer)]);
}

function readField(frame: Frame, reader: Place, member: Member, site: Value): Operand {
  const { symbol, typeArgs } = methodOf(frame, reader.layout, "field");
  const name = frame.operand(STRING, frame.unit.string(member.name));
  return invoke(frame, { symbol, typeArgs: [...typeArgs, member.layout.type] }, [reader, name], site);
}
