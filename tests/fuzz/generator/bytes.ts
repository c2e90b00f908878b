// The methods of `byte` and `bytes`.
import { expression } from "./expressions.ts";
import { literal } from "./literals.ts";
import { type MethodList, shownCall } from "./methods.ts";
import type { Scope } from "./scope.ts";
import { braced, statement } from "./statements.ts";
import { BOOL, BYTE, BYTES, INT, listOf, optionalOf, STRING, VOID } from "./types.ts";

/** The generator has no type for a `ByteError` or a `BytesError`, so a result is opened at once. */
export function addByteMethods({ random }: Scope, { reads, opens }: MethodList): void {
  const operation = (): string => random.pick(["add", "sub", "mul"]);
  const direction = (): string => random.pick(["left", "right"]);
  reads(INT, "to_int");
  reads(STRING, "to_string");
  reads(BYTE, `wrapping_${operation()}`, BYTE);
  reads(BYTE, `saturating_${operation()}`, BYTE);
  reads(BYTE, `bit_${random.pick(["and", "or", "xor"])}`, BYTE);
  reads(BYTE, "bit_not");
  reads(BYTE, `rotate_${direction()}`, INT);
  opens(BYTE, `checked_${random.pick([operation(), operation(), "div", "rem"])}`, BYTE);
  opens(BYTE, `shift_${direction()}`, INT);
}

export function addBytesMethods(scope: Scope, { reads, opens, tries, changes, shrinks }: MethodList): void {
  const { random } = scope;
  const order = (): string => random.pick(["le", "be"]);
  const between = (least: number, most: number) => (): string => `keep(${random.between(least, most)})`;
  const width = (): string => (random.chance(0.3) ? between(-1, 9)() : `${random.between(1, 3)}`);
  reads(INT, "size");
  reads(STRING, "to_string");
  reads(BOOL, "contains", BYTE);
  reads(optionalOf(INT), "find", BYTE);
  reads(optionalOf(BYTE), "get", INT);
  reads(listOf(BYTE), "to_list");
  opens(STRING, "to_hex");
  opens(INT, `read_uint_${order()}`, between(-1, 2), width);
  tries(`write_uint_${order()}`, between(-1, 2), INT, width);
  changes(VOID, "push_front", BYTE);
  changes(VOID, "push_back", BYTE);
  changes(VOID, "insert", INT, BYTE);
  changes(VOID, "extend", BYTES);
  changes(VOID, "fill", () => literal(scope, BYTE));
  changes(VOID, "reserve", between(-1, 50));
  changes(VOID, "resize", between(3, 20), BYTE);
  changes(VOID, "copy_within", INT, INT, INT);
  shrinks(VOID, "resize", between(-1, 3), BYTE);
  shrinks(VOID, "truncate", INT);
  shrinks(optionalOf(BYTE), "remove", INT);
  shrinks(optionalOf(BYTE), random.pick(["pop_front", "pop_back"]));
}

/** Calls methods in a row on a buffer and a byte, which few programs would otherwise have at hand. */
export function byteCalls(outer: Scope): string {
  const scope = outer.inner();
  const { random } = scope;
  const lines: string[] = [];
  const variables = [BYTES, BYTE].map((type) => {
    const value = expression(scope, type, 1);
    const name = scope.declare(type);
    lines.push(`${type.name} ${name} = ${value}`);
    return { name, type };
  });
  const step = (): string => {
    const { name, type } = random.pick(variables);
    return random.chance(0.15) ? statement(scope.inner({ room: 0 })) : shownCall(scope, name, type, 1);
  };
  return braced([...lines, ...random.several(3, 7, step), ...variables.map(({ name }) => `show(${name})`)]);
}
