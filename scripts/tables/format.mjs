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

/** A natural number in base 32, its last digit counted from '0' and the others from ']'. */
export function packNumber(number) {
  const digits = [...number.toString(32)].map((digit) => Number.parseInt(digit, 32));
  return String.fromCharCode(...digits.map((digit, at) => digit + (at === digits.length - 1 ? 48 : 93)));
}

/** Rows of `width` integers, end to end. Each is written as its distance from the one above it, the sign lowest. */
export function packRows(numbers, width) {
  const distances = numbers.map((number, at) => number - (numbers[at - width] ?? 0));
  return distances.map((distance) => packNumber(distance < 0 ? -2 * distance - 1 : 2 * distance)).join("");
}

/** A constant for `unpack` of std/_unicode/packed.mux, which skips the line ends. */
export function packedTable(name, numbers, width = 1) {
  return `const string ${name} = "\n${wrapped(packRows(numbers, width))}"`;
}

export function wrapped(text) {
  return text.replace(new RegExp(`.{${WIDTH - 1}}(?=.)`, "g"), "$&\n");
}
