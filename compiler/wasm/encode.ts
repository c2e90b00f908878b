// A function's code as bytes.
import { ACCESS_OPCODES, isAccessOpcode } from "../ir/access-opcodes.ts";
import type { IrFunction } from "../ir/ir.ts";
import type { FunctionCode, FunctionType, Global, Local, Op, Target } from "./code.ts";
import { ENCODINGS, RETURN, TYPE_CODES } from "./encodings.ts";
import type { Writer } from "./writer.ts";

const NO_RESULT = 0x40;
const VECTOR_BYTES = 16;

export interface Indexes {
  ofFunction(fn: IrFunction): number;
  ofGlobal(global: Global): number;
  ofType(type: FunctionType): number;
}

/** Gives the position at which each op was written. */
export function encodeBody(out: Writer, code: FunctionCode, indexes: Indexes): number[] {
  declareLocals(out, code.locals.slice(code.type.params.length));
  const encoder = new Encoder(out, code.exit, indexes);
  const positions = code.ops.map((each) => {
    const position = out.length;
    encoder.write(each);
    return position;
  });
  out.bytes(ENCODINGS.end);
  return positions;
}

/** What a global or a segment starts from. */
export function encodeConstant(out: Writer, constant: Op): void {
  out.bytes(ENCODINGS[constant.name as keyof typeof ENCODINGS]);
  writeNumber(out, constant);
  out.bytes(ENCODINGS.end);
}

function declareLocals(out: Writer, locals: readonly Local[]): void {
  const runs: { readonly type: Local["type"]; count: number }[] = [];
  for (const { type } of locals) {
    if (runs.at(-1)?.type !== type) runs.push({ type, count: 0 });
    runs[runs.length - 1].count++;
  }
  out.vector(runs, ({ type, count }) => {
    out.unsigned(count);
    out.byte(TYPE_CODES[type]);
  });
}

function writeNumber(out: Writer, each: Op): void {
  if (each.name === "i64.const") out.signed(each.operand);
  else if (each.name === "i32.const") out.signed(Number(each.operand) | 0);
  else if (each.name === "f64.const") out.float(Number(each.operand));
  // The only constant vector is zero.
  else if (each.name === "v128.const") out.bytes(new Uint8Array(VECTOR_BYTES));
  else if (isAccessOpcode(each.name)) {
    out.byte(Math.log2(ACCESS_OPCODES[each.name].bytes));
    out.unsigned(Number(each.operand));
  }
}

class Encoder {
  /** How many targets are open around each. */
  private readonly levels = new Map<Target, number>();
  private level = 0;

  constructor(
    private readonly out: Writer,
    private readonly exit: Target,
    private readonly indexes: Indexes,
  ) {
    this.levels.set(exit, 0);
  }

  write(each: Op): void {
    const { out, indexes } = this;
    if (each.name === "br" && each.operand === this.exit) {
      out.byte(RETURN);
      return;
    }
    const encoding = ENCODINGS[each.name as keyof typeof ENCODINGS];
    for (let index = 0; index < encoding.length; index++) out.byte(encoding[index]);
    if (each.operand === undefined) return;
    switch (each.name) {
      case "local.get":
      case "local.set":
      case "local.tee":
        out.unsigned(each.operand.index);
        break;
      case "block":
      case "loop":
      case "if":
        this.levels.set(each.operand, ++this.level);
        out.byte(each.operand.result ? TYPE_CODES[each.operand.result] : NO_RESULT);
        break;
      case "else":
        break;
      case "end":
        this.level--;
        break;
      case "br":
      case "br_if":
        this.depthOf(each.operand);
        break;
      case "br_table":
        out.unsigned(each.operand.length - 1);
        for (const target of each.operand) this.depthOf(target);
        break;
      case "call":
        out.unsigned(indexes.ofFunction(each.operand));
        break;
      case "call_indirect":
        out.unsigned(indexes.ofType(each.operand));
        out.byte(0);
        break;
      case "global.get":
      case "global.set":
        out.unsigned(indexes.ofGlobal(each.operand));
        break;
      default:
        writeNumber(out, each);
    }
  }

  private depthOf(target: Target): void {
    const level = this.levels.get(target);
    if (level === undefined) throw new Error("a branch to a target that is not open");
    this.out.unsigned(this.level - level);
  }
}
