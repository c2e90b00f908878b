import { closestName } from "../../diagnostics/suggest.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { builtinVariant, formatVariant, reportUnknownVariant } from "../calls/variants.ts";
import { codes } from "../codes.ts";
import { Binding } from "../declarations/binding.ts";
import type { VariantInfo } from "../declarations/enum.ts";
import { asByte, byteRangeMistake } from "../expressions/bytes.ts";
import { readVariable } from "../expressions/name-lookup.ts";
import { literal } from "../expressions/nodes.ts";
import { anything, isTypeEntity } from "../names/entities.ts";
import { followPath } from "../names/type-names.ts";
import { reportUnknownName } from "../names/unknown.ts";
import type { Pattern } from "../tree.ts";
import { BYTE, isPrimitive, resolve, type Type } from "../types.ts";
import { argumentsOf, builtinOf, ERROR, enumOf, isError, isOpen, memberType, quoted } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import { plural } from "../wording.ts";
import { ANY, isCapitalized } from "./parts.ts";

type Named = ast.PatternOf<"named">;

/** Checks the patterns of one match, and declares their bindings in the current scope. */
export class PatternChecker {
  hasFailed = false;
  /** Whether a binding was probably meant as a variant, which would explain the arms that it hides. */
  isDoubtful = false;

  constructor(private readonly body: BodyChecker) {}

  check(node: ast.Pattern, type: Type): Pattern {
    switch (node.kind) {
      case "wildcard":
        return ANY;
      case "literal":
        return this.checkLiteral(node, type);
      case "tuple": {
        const [left, right] = this.partsOf(node, type, "tuple");
        return { kind: "tuple", left: this.check(node.left, left), right: this.check(node.right, right) };
      }
      case "list": {
        const [item] = this.partsOf(node, type, "list");
        const items = node.items.map((each) => this.check(each, item));
        const rest = node.rest && {
          variable: node.rest.name && this.bind(node.rest.name, isError(item) ? ERROR : type),
        };
        return { kind: "list", items, rest };
      }
      case "named":
        return node.path.length > 1 ? this.checkQualified(node, type) : this.checkBare(node, type);
      case "error":
        this.body.scope.damaged = true;
        return this.giveUp();
    }
  }

  private checkLiteral(node: ast.PatternOf<"literal">, type: Type): Pattern {
    const value = literal(this.body.stdlib, node.value);
    if (unify(value.type, type) || asByte(value, type)) return { kind: "literal", value: value.value };
    const mistake = byteRangeMistake(value, type);
    if (!mistake) return this.mismatch(node, quoted(value.type), type);
    this.body.error(codes.badPattern, node.span, mistake.message, mistake.help);
    return this.giveUp();
  }

  private partsOf(node: ast.Pattern, type: Type, builtin: "list" | "tuple"): readonly Type[] {
    if (builtin === "list" && builtinOf(type) === "bytes") return [BYTE];
    const parts = argumentsOf(this.body.known(type), builtin);
    if (!parts) this.mismatch(node, `a ${builtin}`, type);
    return parts ?? [ERROR, ERROR];
  }

  private giveUp(node?: ast.Pattern): Pattern {
    this.hasFailed = true;
    if (node?.kind === "named") for (const part of node.payload ?? []) this.check(part, ERROR);
    return ANY;
  }

  private mismatch(node: ast.Pattern, what: string, type: Type): Pattern {
    if (isError(this.body.known(type))) return this.giveUp(node);
    const help = { optional: "match 'some(…)' and 'none'", result: "match 'ok(…)' and 'err(…)'" }[
      builtinOf(type) as string
    ];
    this.body.error(
      codes.badPattern,
      node.span,
      `this pattern matches ${what}, but the value is ${quoted(type)}`,
      help,
    );
    return this.giveUp(node);
  }

  private bind(name: ast.Name, type: Type): Binding {
    const variable = new Binding(name, "local", this.body.enclosure.routine, type);
    variable.copyKind = "pattern binding";
    // Against a value of unknown type, the name may as well be a variant, and may repeat.
    if (isError(type)) {
      this.body.record(name, variable);
      this.body.scope.own.set(name.text, { kind: "poison", symbol: variable });
    } else {
      this.body.declare(variable);
    }
    return variable;
  }

  private checkBare(node: Named, type: Type): Pattern {
    const { body } = this;
    const [name] = node.path;
    body.expect(name, { kind: "pattern", type });
    const own = enumOf(type)?.variant(name.text);
    if (own && body.sees(own)) return this.checkVariant(node, own, type);
    const inScope = body.scope.variantsNamed(name.text);
    const other = inScope[0] ?? builtinVariant(body, name.text);
    const isGeneric = resolve(type).kind === "parameter";
    if (isGeneric && node.payload && inScope.length === 1) return this.checkExact(node, inScope[0], type);
    if (node.payload || name.text === "none") return this.reportStranger(node, other, type);
    const entity = body.scope.lookup(name.text, name.span.start, anything);
    if (entity?.kind === "variable" && entity.isConst && (body.isStdlib || !entity.span.file.isStdlib)) {
      body.recordEntity(name, entity);
      return this.checkConstant(node, entity, type);
    }
    if (isError(type) || enumOf(type)?.isDamaged || entity?.kind === "poison") this.hasFailed = true;
    else if (isOpen(type) && isCapitalized(name.text)) return this.mismatch(node, "a variant", type);
    else if (isGeneric && (other || isCapitalized(name.text))) return this.checkByName(name, other, type);
    else this.warnIfMeantAsVariant(name, other, type);
    return { kind: "any", variable: this.bind(name, type) };
  }

  /** Against a type parameter, a name that may be a variant's. If it is not plainly one, the arm may use it as a binding. */
  private checkByName(name: ast.Name, variant: VariantInfo | undefined, type: Type): Pattern {
    const test = { name: name.text };
    this.body.record(name, variant);
    if (variant && isCapitalized(name.text)) return { kind: "any", test };
    // It may repeat, as a variant would.
    const isRepeat = this.body.scope.own.has(name.text);
    return { kind: "any", variable: isRepeat ? undefined : this.bind(name, type), test };
  }

  /** Against a type parameter, a variant whose enum the pattern settles. Nothing would give that enum type arguments. */
  private checkExact(node: Named, variant: VariantInfo, type: Type): Pattern {
    const { owner, name } = variant;
    if (owner.typeParameters.length > 0) return this.mismatch(node, `a variant of '${owner.name}'`, type);
    const exact = this.checkVariant(node, variant, { kind: "named", symbol: owner, args: [] });
    return exact.kind === "variant" ? { kind: "any", test: { name, exact } } : exact;
  }

  private warnIfMeantAsVariant({ text, span }: ast.Name, other: VariantInfo | undefined, type: Type): void {
    const owner = enumOf(type);
    if (!owner || !isCapitalized(text)) return;
    const close = closestName(
      text,
      owner.variants.map(({ name }) => name),
    );
    const help = close ? `did you mean '${close}'?` : other && `'${text}' is a variant of '${other.owner.name}'`;
    this.isDoubtful = true;
    this.body.warning(
      codes.suspiciousBinding,
      span,
      `'${owner.name}' has no variant '${text}', so this pattern takes any value`,
      help,
    );
  }

  private reportStranger(node: Named, other: VariantInfo | undefined, type: Type): Pattern {
    const owner = enumOf(type);
    if (other || !owner) return this.mismatch(node, other ? `a variant of '${other.owner.name}'` : "a variant", type);
    reportUnknownVariant(this.body, owner, node.path[0]);
    return this.giveUp(node);
  }

  private checkQualified(node: Named, type: Type): Pattern {
    const { body } = this;
    const [first] = node.path;
    const last = node.path[node.path.length - 1];
    const qualifier = node.path.slice(0, -1);
    const owner = followPath(body, qualifier, (entity) => isTypeEntity(entity) || entity.kind === "namespace");
    if (owner?.kind === "enum") {
      body.expect(last, { kind: "variant", owner });
      const variant = owner.variant(last.text);
      if (variant && body.sees(variant)) {
        if (resolve(type).kind === "parameter") return this.checkExact(node, variant, type);
        return enumOf(type) === owner
          ? this.checkVariant(node, variant, type)
          : this.mismatch(node, `'${owner.name}'`, type);
      }
      reportUnknownVariant(body, owner, last);
      return this.giveUp(node);
    }
    const entity = owner?.kind === "namespace" ? followPath(body, node.path, anything) : owner;
    if (entity?.kind === "variable" && entity.isConst && !node.payload) return this.checkConstant(node, entity, type);
    if (!entity && !body.scope.lookup(first.text, first.span.start, anything))
      reportUnknownName(body, first.text, first.span);
    else if (entity?.kind !== "poison") {
      const help = "to compare with another value, use a guard: 'x if x == …'";
      body.error(codes.badPattern, node.span, "a pattern with a '.' must name a variant or a module's constant", help);
    }
    return this.giveUp(node);
  }

  private checkConstant(node: Named, constant: Binding, type: Type): Pattern {
    if (!unify(constant.type, type))
      return this.mismatch(node, `the constant '${constant.name}' of type ${quoted(constant.type)}`, type);
    if (constant.literal) return { kind: "literal", value: constant.literal.value };
    this.body.require(type, "Equatable", "a constant pattern", node.span);
    return { kind: "constant", value: readVariable(this.body, constant, node.span) };
  }

  private checkVariant(node: Named, variant: VariantInfo, subject: Type): Pattern {
    this.body.record(node.path[node.path.length - 1], variant);
    const owner = resolve(subject);
    const types = variant.payload.map(({ type }) => (owner.kind === "named" ? memberType(owner, type) : ERROR));
    if (variant.owner.isDamaged) this.hasFailed = true;
    const isVoid = node.payload?.length === 0 && types.length === 1 && isPrimitive(this.body.known(types[0]), "void");
    if (!node.payload || isVoid) return { kind: "variant", variant, payload: types.map(() => ANY) };
    if (node.payload.length === types.length) {
      return { kind: "variant", variant, payload: node.payload.map((part, index) => this.check(part, types[index])) };
    }
    const message = `'${variant.name}' holds ${plural(types.length, "value")}, but the pattern has ${node.payload.length || "none"}`;
    const help = `it is declared as '${formatVariant(variant)}'${types.length > 0 ? "; write '_' for a part to ignore" : ""}`;
    if (!variant.owner.isDamaged) this.body.error(codes.badPattern, node.span, message, help);
    return this.giveUp(node);
  }
}
