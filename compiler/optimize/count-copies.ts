// Makes a module tell its host of each copy that sharing forces, and of the place in the user's code that asked for it:
//   ys = unique xs   →   if !isUnique xs { count(site, xs) }; ys = unique xs
// It runs once ownership is settled and only reads, so it can neither cause a copy nor spare one. The stdlib has no
// place of its own: its caller leaves one in a global, which it reads on entry.
import type { Span } from "../diagnostics/source.ts";
import { Builder } from "../ir/builder.ts";
import { type Instruction, type IrFunction, type IrModule, newFunction, type Signature, type Value } from "../ir/ir.ts";
import {
  type Access,
  COUNT_MASK,
  headerWord,
  isCounted,
  RAW,
  type Shape,
  STATIC_COUNT,
  TAG,
  UNIQUE_COUNT,
  VIEW_SOURCE_OFFSET,
} from "../ir/memory.ts";
import { pruneFunctions } from "../ir/prune.ts";
import { type GraphNode, TransitiveClosure } from "../ir/transitive.ts";
import { i32, i64 } from "../ir/values.ts";
import { forEachInstruction, rewriteBody } from "../ir/walk.ts";

type Callee = IrFunction | Signature;

const COUNT: Access = { region: RAW, type: "i32", offset: 0, bytes: 4 };
/** For a copy that no code of the user's asked for. */
const NO_SITE = 0;

/** Gives the spans of the sites. The module numbers them from 1. */
export function countCopies(module: IrModule): Span[] {
  const counter = new CopyCounter();
  const changed = module.functions.filter((fn) => !fn.host).map((fn) => [fn, counter.instrument(fn)] as const);
  for (const [fn, body] of changed) fn.body = body;
  pruneFunctions(module);
  return [...counter.sites.keys()];
}

export function isUsers(span: Span | undefined): span is Span {
  return span !== undefined && !span.file.isStdlib;
}

function isCopy({ op }: Instruction): boolean {
  return op === "unique" || op === "uniqueAt";
}

function calleeOf(each: Instruction): Callee | undefined {
  return each.op === "call" ? each.callee : each.op === "callIndirect" ? each.signature : undefined;
}

/** The bit says that a callee may copy on its caller's behalf. */
function describe(callee: Callee): GraphNode<Callee> {
  if ("members" in callee) return { bits: 0n, edges: callee.members };
  if (isUsers(callee.span)) return { bits: 0n, edges: [] };
  let copies = callee.unshares === true;
  const edges: Callee[] = [];
  forEachInstruction(callee.body, (each) => {
    const next = calleeOf(each);
    if (next) edges.push(next);
    copies ||= isCopy(each);
  });
  return { bits: BigInt(copies), edges };
}

class CopyCounter {
  readonly sites = new Map<Span, number>();
  private readonly copiers = new TransitiveClosure(describe);
  private readonly counters = new Map<Shape, IrFunction>();
  private readonly callerSite: Access = {
    region: { name: "copy_site", kind: "global", volatile: true },
    type: "i32",
    offset: 0,
    bytes: 4,
  };
  /** (site, bytes, whether the original is a literal) */
  private readonly report = newFunction("copied", ["i32", "i32", "i32"], [], {
    host: { module: "mux_profile", name: "copied" },
    pinned: true,
  });

  instrument(fn: IrFunction): Instruction[] {
    const entry: Instruction[] = [];
    const opening = new Builder(entry);
    // Kept in a local, since a callback or another thread may overwrite the global.
    const inherited = this.copiers.bitsOf(fn) ? opening.load(this.callerSite, []) : i32(NO_SITE);
    const self = fn.unshares && fn.params.find(({ type }) => isCounted(type));
    if (self) this.countIfShared(opening, self, inherited);
    const siteOf = ({ span }: Instruction): Value => {
      const own = [span, fn.span].find(isUsers);
      return own ? i32(this.numberOf(own)) : inherited;
    };
    const body = rewriteBody(fn.body, (each, out) => {
      const code = new Builder(out);
      const callee = calleeOf(each);
      if (each.op === "unique") this.countIfShared(code, each.args[0], siteOf(each));
      else if (each.op === "uniqueAt") this.countIfShared(code, code.load(each.access, each.args), siteOf(each));
      else if (callee && this.copiers.bitsOf(callee)) code.store(this.callerSite, [], siteOf(each));
      out.push(each);
    });
    return [...entry, ...body];
  }

  private numberOf(span: Span): number {
    const number = this.sites.get(span) ?? this.sites.size + 1;
    this.sites.set(span, number);
    return number;
  }

  private countIfShared(code: Builder, object: Value, site: Value): void {
    const { type } = object;
    if (!isCounted(type) || (type.kind === "box" && type.forms.length === 0)) return;
    const [isUnique] = code.emit({ op: "isUnique" }, [object], ["i32"]);
    code.provided(code.not(isUnique), () => code.call(this.counterOf(type), [site, object]));
  }

  private counterOf(shape: Shape): IrFunction {
    const known = this.counters.get(shape);
    if (known) return known;
    const fn = newFunction("(counting copies)", ["i32", shape], [], { inlining: "never", isStdlib: true });
    const [site, object] = fn.params;
    this.counters.set(shape, fn);
    return Builder.define(fn, (code) => {
      if (shape.hasViews) code.when(isSoleView(code, object), () => code.jump(fn.exit));
      const isLiteral = code.primitive("i32.and", code.field(object, COUNT), i32(STATIC_COUNT));
      return code.call(this.report, [site, bytesOf(code, object, shape), isLiteral]);
    });
  }
}

/** Of an object that is not unique. Nothing shares such a view, and a write takes its buffer back. */
function isSoleView(code: Builder, object: Value): Value {
  const hasOneOwner = (counted: Value): Value =>
    code.primitive("i32.eq", code.primitive("i32.and", code.field(counted, COUNT), i32(COUNT_MASK)), i32(UNIQUE_COUNT));
  const ofSource = (): Value[] => [hasOneOwner(code.field(object, headerWord(VIEW_SOURCE_OFFSET)))];
  return code.choose(hasOneOwner(object), ["i32"], ofSource, () => [i32(false)])[0];
}

/** The text, the items or the fields, without what they point to, which the copy shares. */
function bytesOf(code: Builder, object: Value, { kind, forms }: Shape): Value {
  if (kind !== "box") {
    return code.narrow(code.primitive("i64.mul", code.length(object), i64(kind === "list" ? forms[0].size : 1)));
  }
  return code.block(["i32"], (exit) => {
    const cases = forms.map(({ tag, size }) => ({ key: BigInt(tag), build: () => code.jump(exit, [i32(size)]) }));
    return code.switch(code.field(object, TAG), cases);
  })[0];
}
