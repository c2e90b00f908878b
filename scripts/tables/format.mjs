// Mux source text for generated constants.

const WIDTH = 120;

/** A BigInt is cut to the 64 bits of a Mux int; a number becomes a float literal. */
function literal(value) {
  if (typeof value === "bigint") return BigInt.asIntN(64, value).toString();
  const text = (value >= 1e6 ? value.toExponential() : String(value)).replace("e+", "e");
  return /[.e]/.test(text) ? text : `${text}.0`;
}

const typeOf = (value) => (typeof value === "bigint" ? "int" : "float");

export function constant(name, value) {
  return `const ${typeOf(value)} ${name} = ${literal(value)}`;
}

export function table(name, values) {
  const lines = [];
  let line = "   ";
  for (const item of values.map((value) => ` ${literal(value)},`)) {
    if (line.length + item.length > WIDTH) {
      lines.push(line);
      line = "   ";
    }
    line += item;
  }
  return [`const list<${typeOf(values[0])}> ${name} = [`, ...lines, line, "]"].join("\n");
}

/** The integers from `first` to `last`, both included. */
export function span(first, last) {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
