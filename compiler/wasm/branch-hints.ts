// Tells the engine which branches lead to a slow path, in the standard section `metadata.code.branch_hint`. V8 spills a
// loop's values for the sake of any call in it, unless it knows that the call is seldom made. Older engines skip the
// section. It is worked out from the finished bytes, since Binaryen turns branches round as it tidies.
import { type Decoded, decodeBody, OP, Reader } from "./decode.ts";
import { unsigned, withCustomSection } from "./sections.ts";

const SECTION_NAME = "metadata.code.branch_hint";
const CODE_SECTION = 10;
const FIRST_SECTION = 8;

/** `slow` has the indexes of the functions that are seldom called, and `imported` is the index of the first body. */
export function withBranchHints(module: Uint8Array, slow: ReadonlySet<number>, imported: number): Uint8Array {
  const reader = new Reader(module, FIRST_SECTION);
  let start = reader.position;
  for (; reader.byte() !== CODE_SECTION; start = reader.position) {
    const size = reader.number();
    reader.position += size;
  }
  reader.number();
  const functions: number[][] = [];
  for (let index = imported, end = imported + reader.number(); index < end; index++) {
    const size = reader.number();
    const hints = slow.has(index)
      ? []
      : hintsFor(decodeBody(module.subarray(reader.position, reader.position + size)), slow);
    reader.position += size;
    if (hints.length > 0) functions.push([...unsigned(index), ...vector(hints)]);
  }
  if (functions.length === 0) return module;
  // It must come before the code.
  return withCustomSection(module, SECTION_NAME, Uint8Array.from(vector(functions)), start);
}

/** Whether the code at each of these places goes on to a slow call, whatever its branches do. */
interface Open {
  readonly isLoop: boolean;
  readonly afterEnd: boolean;
  inElse: boolean;
}

/** Goes backwards. Only branches in loops are worth the bytes of a hint. */
function hintsFor(instructions: readonly Decoded[], slow: ReadonlySet<number>): number[][] {
  const loopEnds = findLoopEnds(instructions);
  const hints: number[][] = [];
  const open: Open[] = [];
  let loops = 0;
  let isSlow = false;
  const isSlowAt = (depth: number): boolean => {
    const label = open[open.length - 1 - depth];
    return !label.isLoop && label.afterEnd;
  };
  const branch = (offset: number, whenTrue: boolean, whenFalse: boolean): boolean => {
    if (whenTrue !== whenFalse && loops > 0) hints.push([...unsigned(offset), 1, Number(whenFalse)]);
    return whenTrue && whenFalse;
  };
  for (let index = instructions.length - 1; index >= 0; index--) {
    const { opcode, offset, operand } = instructions[index];
    const top = open[open.length - 1];
    switch (opcode) {
      case OP.end:
        open.push({ isLoop: loopEnds.has(index), afterEnd: isSlow, inElse: isSlow });
        if (loopEnds.has(index)) loops++;
        break;
      case OP.else:
        top.inElse = isSlow;
        isSlow = top.afterEnd;
        break;
      case OP.if:
        isSlow = branch(offset, isSlow, top.inElse);
        open.pop();
        break;
      case OP.loop:
      case OP.block:
        if (open.pop()?.isLoop) loops--;
        break;
      case OP.br:
        isSlow = isSlowAt(operand);
        break;
      case OP.brIf:
        isSlow = branch(offset, isSlowAt(operand), isSlow);
        break;
      case OP.call:
        isSlow ||= slow.has(operand);
        break;
      case OP.brTable:
      case OP.return:
      case OP.unreachable:
        isSlow = false;
    }
  }
  return hints.reverse();
}

function findLoopEnds(instructions: readonly Decoded[]): Set<number> {
  const ends = new Set<number>();
  const open: number[] = [];
  for (let index = 0; index < instructions.length; index++) {
    const { opcode } = instructions[index];
    if (opcode >= OP.block && opcode <= OP.if) open.push(opcode);
    else if (opcode === OP.end && open.pop() === OP.loop) ends.add(index);
  }
  return ends;
}

function vector(items: readonly number[][]): number[] {
  return unsigned(items.length).concat(items.flat());
}
