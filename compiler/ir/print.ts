import { runSteps, type Walk } from "../support/recursion.ts";
import type { Body, Instruction, IrFunction, IrModule, Label, Value } from "./ir.ts";
import { HEADER_SIZE, HEAP_BASE, isCounted, type StaticData, type ValueType } from "./memory.ts";
import { resolved } from "./values.ts";

/** Past this, the text would grow with the square of the depth. */
const MAX_INDENT = 200;

export function printModule(module: IrModule): string {
  return module.functions.map(printFunction).join("\n");
}

export function printFunction(fn: IrFunction): string {
  return new FunctionPrinter().print(fn);
}

function typeName(type: ValueType): string {
  return isCounted(type) ? type.name : type;
}

function dataName(data: StaticData, type: ValueType): string {
  if (data === HEAP_BASE) return "heap_base";
  const isText = isCounted(type) && type.kind === "string";
  if (isText) return JSON.stringify(new TextDecoder().decode(data.bytes?.subarray(HEADER_SIZE)));
  return `static[${data.size}]`;
}

class FunctionPrinter {
  private readonly lines: string[] = [];
  private readonly values = new Map<Value, string>();
  private readonly labels = new Map<Label, string>();

  print(fn: IrFunction): string {
    const params = fn.params.map((param, index) => (fn.owned.has(index) ? "owned " : "") + this.typed(param));
    const results = fn.exit.values.map((value) => typeName(value.type)).join(", ");
    const head = `func ${fn.name}(${params.join(", ")})${results && ` -> ${results}`}`;
    if (fn.host) return `${head} from ${fn.host.module}.${fn.host.name}\n`;
    this.labels.set(fn.exit, "return");
    runSteps(this.nested(head, fn.body, ""));
    return `${this.lines.join("\n")}\n`;
  }

  private *nested(head: string, body: Body, indent: string): Walk {
    this.lines.push(`${indent}${head} {`);
    const further = indent.length < MAX_INDENT ? `${indent}  ` : indent;
    for (const each of body) yield this.instruction(each, further);
    this.lines.push(`${indent}}`);
  }

  private *instruction(each: Instruction, indent: string): Walk {
    const args = each.args.map((arg) => this.value(arg));
    const results = each.results.length ? `${each.results.map((value) => this.typed(value)).join(", ")} = ` : "";
    if (each.op === "block") yield this.nested(`${results}block ${this.label(each.label)}`, each.body, indent);
    else if (each.op === "when") yield this.nested(`when ${args[0]}`, each.body, indent);
    else if (each.op === "loop") {
      const values = each.label.values.map((value, index) => `${this.typed(value)} = ${args[index]}`);
      yield this.nested(
        `${each.isFallback ? "fallback " : ""}loop ${this.label(each.label)}(${values.join(", ")})`,
        each.body,
        indent,
      );
    } else if (each.op === "switch") {
      this.lines.push(`${indent}switch ${args[0]}`);
      for (const { key, body } of each.cases) yield this.nested(`case ${key}`, body, indent);
      yield this.nested("otherwise", each.otherwise, indent);
    } else this.lines.push(`${indent}${results}${this.operation(each)} ${args.join(", ")}`.trimEnd());
  }

  private operation(each: Instruction): string {
    if (each.access) return `${each.op} [${each.access.region.name}+${each.access.offset}]`;
    switch (each.op) {
      case "primitive":
      case "memory":
        return each.opcode;
      case "checked":
        return `checked ${each.opcode}`;
      case "call":
        return `call ${each.callee.name}`;
      case "construct":
        return `construct #${each.form.tag}`;
      case "br":
        return `br ${this.label(each.label)}`;
      default:
        return each.op;
    }
  }

  private typed(value: Value): string {
    const { type, range } = value;
    return `${this.value(value)}: ${typeName(type)}${range ? ` in ${range.min}..${range.max}` : ""}`;
  }

  private value(original: Value): string {
    const value = resolved(original);
    const { constant } = value;
    if (constant === undefined) return numbered(this.values, value, "%");
    if (typeof constant !== "object") return Object.is(constant, -0) ? "-0" : String(constant);
    return constant.kind === "function" ? `&${constant.name}` : dataName(constant, value.type);
  }

  private label(label: Label): string {
    return numbered(this.labels, label, "@");
  }
}

function numbered<Key>(names: Map<Key, string>, key: Key, prefix: string): string {
  const name = names.get(key) ?? `${prefix}${names.size}`;
  names.set(key, name);
  return name;
}
