// The stdlib works addresses out as ints. This moves a field's offset into the load or store.
//
// Invariant: the address is the same. An offset does not wrap round as a sum does, so only a small one that is not
// negative moves: the stdlib adds those only to real addresses.
//
// Before:
//   func f(%p: i64) -> i32 {
//     %field: i64 = i64.add %p, 12
//     %at: i32 = i32.wrap_i64 %field
//     %size: i32 = load [raw+0] %at, %at
//     br return %size
//   }
// After address-folding:
//   func f(%p: i64) -> i32 {
//     %at: i32 = i32.wrap_i64 %p
//     %size: i32 = load [raw+12] %at, %at
//     br return %size
//   }
import { Builder } from "../ir/builder.ts";
import type { IrFunction, Value } from "../ir/ir.ts";
import { RAW } from "../ir/memory.ts";
import { integerOf, operandsOf } from "../ir/values.ts";
import { rewriteBody } from "../ir/walk.ts";

const MAX_OFFSET = 64n;

export function foldAddresses(fn: IrFunction): boolean {
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const isRaw = (each.op === "load" || each.op === "store") && each.access.region === RAW;
    const [wide] = (isRaw && operandsOf(each.args[1], "i32.wrap_i64")) || [];
    const [base, added] = (wide && operandsOf(wide, "i64.add")) ?? [];
    const offset = added && integerOf(added);
    if (!isRaw || !offset || offset < 0n || offset > MAX_OFFSET) {
      out.push(each);
      return;
    }
    const address = narrowed(new Builder(out), base);
    const access = { ...each.access, offset: each.access.offset + Number(offset) };
    out.push(Object.assign(each, { access, args: [address, address, ...each.args.slice(2)] }));
    changed = true;
  });
  return changed;
}

function narrowed(code: Builder, value: Value): Value {
  return operandsOf(value, "i64.extend_i32_u")?.[0] ?? code.narrow(value);
}
