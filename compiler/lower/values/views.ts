// The compiler's side of views: strings and lists that lie in the buffer of another. `core/views.mux` has the rest.
import type { Value } from "../../ir/ir.ts";
import { BLOCK_SIZE_OFFSET, HEADER_SIZE, headerWord, isCounted, VIEW_MARK, VIEW_TEXT_OFFSET } from "../../ir/memory.ts";
import { i32, i64, isConstant } from "../../ir/values.ts";
import { slicingOf } from "../analysis/slicing.ts";
import type { Layout, Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";

export function hasViews({ unit }: Frame, { kind }: Layout): boolean {
  const { hasStringViews, hasListViews } = slicingOf(unit.program);
  return kind === "string" ? hasStringViews : hasListViews;
}

export function adoptView({ code }: Frame, { slots: [{ type }] }: Layout, address: Value): Value {
  if (isCounted(type)) type.hasViews = true;
  return code.emit({ op: "adopt" }, [code.narrow(address)], [type])[0];
}

/** Without a branch, so that it can move out of a loop. Where a view has the address, any other string can be read. */
export function textAddress(frame: Frame, { layout, values: [text] }: Operand): Value {
  const { code } = frame;
  const behindHeader = code.primitive("i64.add", code.widen(text), i64(HEADER_SIZE));
  if (isConstant(text) || !hasViews(frame, layout)) return behindHeader;
  const isView = code.primitive("i32.eq", code.field(text, headerWord(BLOCK_SIZE_OFFSET)), i32(VIEW_MARK));
  return code.primitive("select", code.widen(code.field(text, headerWord(VIEW_TEXT_OFFSET))), behindHeader, isView);
}
