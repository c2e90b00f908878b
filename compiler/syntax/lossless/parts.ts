// The parts of each node of the syntax tree, whatever its kind.
import type { Span } from "../../diagnostics/source.ts";
import type * as ast from "../ast.ts";

interface SyntaxByRole {
  file: ast.ParsedFile;
  statement: ast.Statement;
  block: ast.Block;
  expression: ast.Expression;
  /** One pair. Its syntax is the expression in it, as is that of its one part. */
  parentheses: ast.Expression;
  entry: ast.MapEntry;
  branch: ast.Branch;
  arm: ast.Arm;
  pattern: ast.Pattern;
  type: ast.TypeNode;
  typeParameter: ast.TypeParameter;
  parameter: ast.Parameter;
  attribute: ast.Attribute;
  method: ast.FunctionDeclaration;
  field: ast.Field;
  variant: ast.Variant;
  payloadField: ast.PayloadField;
  importItem: ast.ImportItem;
  /** A member, variant, arm or header that could not be read. A statement that could not is an `error` statement. */
  skipped: ast.Skipped<unknown>;
}

type Role = keyof SyntaxByRole;

/** A node of the syntax tree, with what it is and its exact span. */
export type Part = { [Key in Role]: PartAs<Key> }[Role];

interface PartAs<Key extends Role> {
  readonly role: Key;
  readonly syntax: SyntaxByRole[Key];
  readonly span: Span;
}

/** A part, and how to find those inside it. They are found on demand, since a tree may be too deep for recursion. */
export interface Outline {
  readonly part: Part;
  readonly inner: () => Outline[];
}

/** Gives the outlines of a node, of a list of them, or of none. */
type Outliner<Syntax> = (syntax: Syntax | readonly Syntax[] | undefined) => Outline[];

function outliner<Key extends Role>(
  role: Key,
  inner: (syntax: SyntaxByRole[Key] & { span: Span }) => Outline[][],
): Outliner<SyntaxByRole[Key] & { span: Span }> {
  return (nodes) =>
    listOf(nodes).map((syntax) => ({
      part: { role, syntax, span: syntax.span } as Part,
      inner: () => inner(syntax).flat(),
    }));
}

function listOf<Item>(items: Item | readonly Item[] | undefined): readonly Item[] {
  return items === undefined ? [] : Array.isArray(items) ? items : [items as Item];
}

export function outlineOf(file: ast.ParsedFile): Outline {
  const span = { file: file.source, start: 0, end: file.source.text.length };
  return { part: { role: "file", syntax: file, span }, inner: () => statement(file.statements) };
}

const expression: Outliner<ast.Expression> = (nodes) => listOf(nodes).map((node) => insideParentheses(node, 0));

function insideParentheses(syntax: ast.Expression, pairs: number): Outline {
  const { innerSpans = [] } = syntax;
  const span = pairs === 0 ? syntax.span : innerSpans[pairs - 1];
  return pairs < innerSpans.length
    ? { part: { role: "parentheses", syntax, span }, inner: () => [insideParentheses(syntax, pairs + 1)] }
    : { part: { role: "expression", syntax, span }, inner: () => inExpression(syntax).flat() };
}

function entry(syntax: ast.MapEntry): Outline {
  const span = { ...syntax.key.span, end: syntax.value.span.end };
  return { part: { role: "entry", syntax, span }, inner: () => expression([syntax.key, syntax.value]) };
}

function skipped<Item>(
  nodes: ast.Skipped<Item> | readonly ast.Skipped<Item>[] | undefined,
  inner: (partial: Item) => Outline[],
): Outline[] {
  return listOf(nodes).map((syntax) => ({
    part: { role: "skipped", syntax, span: syntax.span },
    inner: () => (syntax.partial === undefined ? [] : inner(syntax.partial)),
  }));
}

const statement = outliner("statement", inStatement);
const method = outliner("method", inStatement);
const pattern = outliner("pattern", inPattern);
const type = outliner("type", inType);
// A header that was skipped is listed in its body, for the checker, but its text is outside it.
const block = outliner("block", ({ span, statements }) => [
  statement(statements.filter((node) => node.span.start >= span.start)),
]);
const branch = outliner("branch", (node) => [expression(node.condition), block(node.body)]);
const arm = outliner("arm", (node) => [pattern(node.pattern), expression(node.guard), block(node.body)]);
const typeParameter = outliner("typeParameter", (node) => [type(node.bounds)]);
const parameter = outliner("parameter", (node) => [type(node.type), expression(node.defaultValue)]);
const attribute = outliner("attribute", () => []);
const importItem = outliner("importItem", () => []);
const payloadField = outliner("payloadField", (node) => [type(node.type)]);
const variant = outliner("variant", (node) => [payloadField(node.payload), expression(node.constraints)]);
const field = outliner("field", (node) => [
  attribute(node.attributes),
  type(node.type),
  expression(node.defaultValue),
  expression(node.constraints),
]);

function inStatement(node: ast.Statement): Outline[][] {
  switch (node.kind) {
    case "function":
      return [inHeader(node), inSignature(node), block(node.body)];
    case "class":
      return [inHeader(node), type(node.interfaces), inMembers(node), expression(node.constraints)];
    case "interface":
      return [inHeader(node), inMembers(node)];
    case "enum":
      return [inHeader(node), variant(node.variants), skipped(node.skipped, variant)];
    case "extend":
      return [typeParameter(node.typeParameters), type(node.target), method(node.methods)];
    case "import":
      return node.selection.kind === "items" ? [importItem(node.selection.items)] : [];
    case "variable":
      return [type(node.type), expression(node.value)];
    case "assign":
      return [expression([node.target, node.value])];
    case "step":
      return [expression(node.target)];
    case "expression":
      return [expression(node.expression)];
    case "block":
    case "test":
    case "bench":
      return [block(node.body)];
    case "while":
      return [expression(node.condition), block(node.body)];
    case "for":
      return [type(node.type), expression(node.source), block(node.body)];
    case "return":
      return [expression(node.value)];
    case "error":
      return [statement(node.partial)];
    case "break":
    case "continue":
      return [];
  }
}

function inHeader(node: Exclude<ast.Declaration, ast.Extension>): Outline[] {
  return [attribute(node.attributes), typeParameter(node.typeParameters)].flat();
}

function inSignature(node: ast.Signature): Outline[] {
  return [
    parameter(node.params),
    expression(node.constraints),
    skipped(node.skippedSignature, inSignature),
    type(node.result),
  ].flat();
}

function inMembers(node: ast.Members): Outline[] {
  const lost = skipped(node.skipped, (member) => ("kind" in member ? method(member) : field(member)));
  return [field(node.fields), method(node.methods), lost].flat();
}

function inExpression(node: ast.Expression): Outline[][] {
  switch (node.kind) {
    case "member":
      return [expression(node.object)];
    case "instantiate":
      return [expression(node.target), type(node.typeArgs)];
    case "call":
      return [expression(node.callee), expression(node.args)];
    case "index":
      return [expression([node.object, node.index])];
    case "slice":
      return [expression(node.object), expression(node.from), expression(node.to)];
    case "unary":
      return [expression(node.operand)];
    case "binary":
    case "tuple":
      return [expression([node.left, node.right])];
    case "list":
    case "set":
      return [expression(node.items)];
    case "map":
      return [node.entries.map(entry)];
    case "lambda":
      return [inSignature(node), block(node.body)];
    case "if":
      return [branch(node.branches), block(node.otherwise)];
    case "match":
      return [expression(node.subject), arm(node.arms), skipped(node.skipped, arm)];
    case "error":
      return [expression(node.partial)];
    case "name":
    case "int":
    case "float":
    case "bool":
    case "char":
    case "string":
    case "bytes":
      return [];
  }
}

function inPattern(node: ast.Pattern): Outline[][] {
  switch (node.kind) {
    case "literal":
      return [expression(node.value)];
    case "named":
      return [pattern(node.payload)];
    case "list":
      return [pattern(node.items)];
    case "tuple":
      return [pattern([node.left, node.right])];
    case "wildcard":
    case "error":
      return [];
  }
}

function inType(node: ast.TypeNode): Outline[][] {
  switch (node.kind) {
    case "named":
      return [type(node.args)];
    case "function":
      return [type(node.params), type(node.result)];
    case "reference":
      return [type(node.target)];
    case "error":
      return [];
  }
}
