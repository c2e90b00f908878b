// Reads the IR as `printFunction` writes it, except that values and labels may have names, and a short body may stand
// on one line. The text does not declare shapes, regions or the stdlib, so every example shares the ones here.

import { SCALAR_BYTES } from "../../compiler/ir/access-opcodes.ts";
import {
  type IrFunction,
  type IrModule,
  instruction,
  type Label,
  newFunction,
  newLabel,
  newValue,
  type Value,
} from "../../compiler/ir/ir.ts";
import { type Access, FROZEN, RAW, type Region, type Shape, scalarOf } from "../../compiler/ir/memory.ts";
import { isOpcode, isPure, OPCODES } from "../../compiler/ir/opcodes.ts";

const stdlib = (name, params, results, traits) =>
  newFunction(name, params, results, { pinned: true, isStdlib: true, host: { module: "mux", name }, ...traits });

/** `f` is an export that a host may call often, and `main` is the start function. */
export function parseModule(text: string): IrModule {
  return new Parser(text).module();
}

class Parser {
  private readonly lines: string[];
  private readonly functions = new Map<string, IrFunction>();
  private readonly regions = new Map<string, Region>([
    ["frozen", FROZEN],
    ["raw", RAW],
    ["items", { name: "items", kind: "value" }],
    ["local", { name: "local", kind: "local" }],
  ]);
  private readonly accesses = new Map<string, Access>();
  private readonly shapes: Shape[] = [];
  private values = new Map<string, Value>();
  private labels = new Map<string, Label>();

  constructor(text: string) {
    this.lines = text
      .replaceAll("{", "{\n")
      .replaceAll("}", "\n}\n")
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
    const add = (name, kind, size, fields) => {
      const shape: Shape = { name, kind, forms: [], tagged: false };
      this.shapes.push(shape);
      shape.forms.push({ tag: 0, size, fields: fields.map(([place, type]) => this.access(place, this.type(type))) });
    };
    add("list", "list", 8, [["items+0", "i64"]]);
    const viewed: Shape = { name: "string", kind: "string", forms: [], tagged: false, hasViews: true };
    this.shapes.push(viewed);
    add("Node", "box", 16, [
      ["frozen+4", "Node"],
      ["frozen+8", "i64"],
    ]);
    for (const fn of [
      stdlib("print", ["i64"], []),
      stdlib("overflow", ["i64"], []),
      stdlib("out_of_range", ["i64", "i64", "i64"], []),
      stdlib("allocate", ["i64", "i64"], ["i64"]),
      stdlib("free", ["i64", "i64", "i64"], []),
      stdlib("cut", [viewed, "i64", "i64"], [viewed], { slices: true }),
      stdlib("grow", [viewed, "i64"], [viewed], { grows: true }),
    ])
      this.functions.set(fn.name, fn);
  }

  module(): IrModule {
    const heads = this.lines.filter((line) => line.startsWith("func ")).map((line) => this.declare(line));
    for (const { fn, names } of heads) {
      this.lines.shift();
      this.values = new Map(names.map((name, index) => [name, fn.params[index]]));
      this.labels = new Map([["return", fn.exit]]);
      fn.body = this.body();
    }
    const [entry, start, allocate, free] = ["f", "main", "allocate", "free"].map((name) => this.functions.get(name));
    return {
      functions: [...this.functions.values()],
      exports: new Map([entry, start].filter(Boolean).map((fn) => [fn.name, fn])),
      entries: entry ? [entry] : [],
      start,
      shapes: this.shapes,
      heap: { allocate, free },
    };
  }

  private declare(line: string) {
    const [, name, list, results = ""] = must(/^func (\S+)\((.*)\)(?: -> (.*))? \{$/.exec(line), line);
    const params = split(list).map((param) => must(/^(owned )?(\S+): (\S+)( in \S+)?$/.exec(param), line));
    const types = params.map(([, , , type]) => this.type(type));
    const fn = newFunction(
      name,
      types,
      split(results).map((type) => this.type(type)),
      {
        pinned: name === "f" || name === "main",
        isLookup: name === "find",
        inserts: name === "insert",
        isStdlib: name === "find",
      },
    );
    for (const [index, [text]] of params.entries()) withRange(fn.params[index], text);
    fn.owned = new Set(params.flatMap(([, owned], index) => (owned ? [index] : [])));
    this.functions.set(name, fn);
    return { fn, names: params.map(([, , each]) => each) };
  }

  private body() {
    const body = [];
    for (let line = this.next(); line !== "}"; line = this.next()) body.push(this.instruction(line));
    return body;
  }

  private instruction(line: string) {
    const loop = /^(fallback )?loop (\S+)\((.*)\) \{$/.exec(line);
    if (loop) {
      const parts = split(loop[3]).map((part) => part.split(" = "));
      const args = parts.map(([head, first]) => this.value(first, this.type(head.split(": ")[1])));
      const label = this.label(
        loop[2],
        parts.map(([head]) => this.define(head)),
      );
      return instruction({ op: "loop", label, body: this.body(), isFallback: Boolean(loop[1]) }, args);
    }
    const [, defined = "", op, rest = ""] = must(/^(?:(.*) = )?(\S+)(?: (.*))?$/.exec(line), line);
    const results = split(defined).map((head) => this.define(head));
    const [word, ...others] = rest.split(" ");
    const tail = others.join(" ");
    const make = (operation, args, types = []) =>
      instruction(
        operation,
        split(args).map((arg, index) => this.value(arg, types[index] ?? "i64")),
        results,
      );
    const typesOf = (values) => values.map(({ type }) => type);
    if (isOpcode(op)) {
      const types = OPCODES[op].operands.map((type) => (type === "any" ? results[0].type : type));
      return make({ op: isPure(op) ? "primitive" : "memory", opcode: op }, rest, types);
    }
    if (word.startsWith("[")) {
      const type = (op === "update" ? undefined : results[0]?.type) ?? this.value(split(tail).at(-1), "i64").type;
      return make({ op, access: this.access(word.slice(1, -1), type) }, tail);
    }
    switch (op) {
      case "block":
        return instruction({ op, label: this.label(word, results), body: this.body() }, [], results);
      case "when":
        return make({ op, body: this.body() }, word, ["i32"]);
      case "switch": {
        const cases = [];
        for (let head = this.next(); head !== "otherwise {"; head = this.next()) {
          cases.push({ key: BigInt(head.split(" ")[1]), body: this.body() });
        }
        return make({ op, cases, otherwise: this.body() }, word);
      }
      case "br": {
        const label = must(this.labels.get(word), line);
        return make({ op, label }, tail, typesOf(label.values));
      }
      case "call": {
        const callee = must(this.functions.get(word), line);
        return make({ op, callee }, tail, typesOf(callee.params));
      }
      case "callIndirect":
        return make({ op, signature: { members: [...this.functions.values()], owned: new Set() } }, rest);
      case "checked":
        return make({ op, opcode: word, failure: this.functions.get("overflow") }, tail);
      case "index":
        return make({ op, failure: this.functions.get("out_of_range") }, rest);
      case "item":
      case "itemSize":
        return make({ op, size: 8 }, rest);
      case "construct": {
        const form = results[0].type.forms[Number(word.slice(1))];
        return make({ op, form }, tail, typesOf(form.fields));
      }
      default:
        return make({ op }, rest);
    }
  }

  private next(): string {
    return must(this.lines.shift(), "the end of the text");
  }

  private type(name: string) {
    return name in SCALAR_BYTES
      ? name
      : must(
          this.shapes.find((shape) => shape.name === name),
          name,
        );
  }

  /** A region of any other name is a global. */
  private access(place: string, type): Access {
    const [name, offset] = place.split("+");
    if (!this.regions.has(name)) this.regions.set(name, { name, kind: "global" });
    const key = `${place} ${type.name ?? type}`;
    const made = { region: this.regions.get(name), type, offset: Number(offset), bytes: SCALAR_BYTES[scalarOf(type)] };
    if (!this.accesses.has(key)) this.accesses.set(key, made);
    return this.accesses.get(key);
  }

  private define(head: string): Value {
    const [name, type] = head.split(": ");
    this.values.set(name, withRange(newValue(this.type(type.split(" ")[0])), type));
    return this.values.get(name);
  }

  private label(name: string, values: Value[]): Label {
    this.labels.set(name, { ...newLabel([]), values });
    return this.labels.get(name);
  }

  private value(text: string, type): Value {
    if (text.startsWith("%")) return must(this.values.get(text), text);
    if (text.startsWith("&")) return newValue("i32", must(this.functions.get(text.slice(1)), text));
    return newValue(type, type === "f64" ? Number(text) : BigInt(text));
  }
}

function withRange(value: Value, text: string): Value {
  const [, min, max] = / in (-?\d+)\.\.(-?\d+)$/.exec(text) ?? [];
  return min ? Object.assign(value, { range: { min: BigInt(min), max: BigInt(max) } }) : value;
}

function split(list: string): string[] {
  return list ? list.split(", ") : [];
}

function must<T>(found: T | null | undefined, text: string): T {
  if (found === null || found === undefined) throw new Error(`cannot read '${text}'`);
  return found;
}
