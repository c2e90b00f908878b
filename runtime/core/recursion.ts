import { importsOf, Reader, readerOf, SectionId } from "./binary.ts";

const Opcode = { call: 0x10, callIndirect: 0x11, i32Const: 0x41, prefixed: 0xfc, simd: 0xfd } as const;

/**
 * Whether some function of a valid module may call itself, directly or not. True too if the module uses a feature that
 * is not known here. An indirect call is taken to reach every function of its type in the table.
 */
export function mayRecurse(bytes: Uint8Array): boolean {
  const importedFunctions = importsOf(bytes)?.length;
  const types = readNumbers(readerOf(bytes, SectionId.functions));
  const table = readTable(readerOf(bytes, SectionId.elements));
  if (!table || importedFunctions === undefined) return true;
  const candidates = (type: number): number[] => table.filter((index) => types[index - importedFunctions] === type);

  const code = readerOf(bytes, SectionId.code);
  const callees: number[][] = [];
  for (let count = code.unsigned(); count > 0; count--) {
    const called = readCallees(new Reader(code.take(code.unsigned())), candidates);
    if (!called) return true;
    callees.push([...called].map((index) => index - importedFunctions).filter((index) => index >= 0));
  }
  return hasCycle(callees);
}

function readNumbers(reader: Reader): number[] {
  return Array.from({ length: reader.unsigned() }, () => reader.unsigned());
}

function readTable(reader: Reader): number[] | undefined {
  let functions: number[] = [];
  for (let count = reader.unsigned(); count > 0; count--) {
    const isPlainSegment = reader.byte() === 0 && reader.byte() === Opcode.i32Const;
    if (!isPlainSegment) return undefined;
    reader.skipNumbers(2);
    functions = functions.concat(readNumbers(reader));
  }
  return functions;
}

function readCallees(body: Reader, candidates: (type: number) => number[]): Set<number> | undefined {
  const callees = new Set<number>();
  body.skipNumbers(2 * body.unsigned());
  while (!body.isAtEnd) {
    const opcode = body.byte();
    if (opcode === Opcode.call) {
      callees.add(body.unsigned());
    } else if (opcode === Opcode.callIndirect) {
      for (const index of candidates(body.unsigned())) callees.add(index);
      body.skipNumbers(1);
    } else if (!skipOperands(opcode, body)) {
      return undefined;
    }
  }
  return callees;
}

/** Says whether the instruction is known. */
function skipOperands(opcode: number, body: Reader): boolean {
  const isIn = (first: number, last: number): boolean => opcode >= first && opcode <= last;
  // Variables, constants and memory's size; blocks and branches; loads and stores.
  if (isIn(0x20, 0x24) || isIn(0x3f, 0x42) || isIn(0x02, 0x04) || isIn(0x0c, 0x0d)) body.skipNumbers(1);
  else if (isIn(0x28, 0x3e)) body.skipNumbers(2);
  // A branch table; a typed select; a float.
  else if (opcode === 0x0e) body.skipNumbers(body.unsigned() + 1);
  else if (opcode === 0x1c) body.skipNumbers(body.unsigned());
  else if (isIn(0x43, 0x44)) body.take(opcode === 0x43 ? 4 : 8);
  else if (opcode === Opcode.prefixed) return skipPrefixedOperands(body.unsigned(), body);
  else if (opcode === Opcode.simd) skipSimdOperands(body.unsigned(), body);
  else return isIn(0x45, 0xc4) || [0x00, 0x01, 0x05, 0x0b, 0x0f, 0x1a, 0x1b].includes(opcode);
  return true;
}

/** Saturating conversions come first, and then memory.init, data.drop, memory.copy and memory.fill. */
function skipPrefixedOperands(opcode: number, body: Reader): boolean {
  if (opcode >= 8) body.skipNumbers(opcode % 2 === 0 ? 2 : 1);
  return opcode <= 11;
}

function skipSimdOperands(opcode: number, body: Reader): void {
  const accessesLane = opcode >= 84 && opcode <= 91;
  if (opcode <= 11 || accessesLane || opcode === 92 || opcode === 93) body.skipNumbers(2);
  if (accessesLane || (opcode >= 21 && opcode <= 34)) body.take(1);
  if (opcode === 12 || opcode === 13) body.take(16);
}

/** Peels off each function whose callees are all gone. What is never peeled is on or above a cycle. */
function hasCycle(callees: readonly (readonly number[])[]): boolean {
  const callers = callees.map((): number[] => []);
  for (const [caller, called] of callees.entries()) for (const callee of called) callers[callee].push(caller);
  const remaining = callees.map(({ length }) => length);
  const peeled = [...remaining.keys()].filter((index) => remaining[index] === 0);
  for (const callee of peeled) {
    for (const caller of callers[callee]) if (--remaining[caller] === 0) peeled.push(caller);
  }
  return peeled.length < callees.length;
}
