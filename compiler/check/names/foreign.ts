// The Mux way to write what people bring from other languages.
import { closestName } from "../../diagnostics/suggest.ts";

/** Each key lists, between spaces, the words that share an answer. */
function table(entries: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(entries).flatMap(([words, answer]) => words.split(" ").map((word) => [word, answer])));
}

const VALUES = table({
  "null nil NULL nullptr undefined None": "an absent value is 'none', of a type such as 'optional<int>'",
  True: "write 'true'",
  False: "write 'false'",
  Some: "write 'some'",
  Ok: "write 'ok'",
  Err: "write 'err'",
  this: "write 'self'",
  "len length size": "a size is a method: write 'items.size()'",
  "str String toString": "write 'value.to_string()'",
  "parseInt atoi Number strconv": "write 'text.to_int()' or 'text.to_float()', which give a result",
  "println printf puts console fmt System echo cout": "write 'print(text)', which takes one string and ends the line",
  "input readline readLine scanf": "write 'read_line()'",
  append: "write 'items.push_back(item)'",
  make: "write 'list<int>()', 'map<string, int>()' or 'set<int>()'",
  sorted: "write 'items.sorted()'",
  reversed: "write 'items.reversed()'",
  enumerate: "write 'for i in range(0, items.size())'",
  "throw raise": "return 'err(message)' from a function that returns a result, or call 'panic(message)'",
  pass: "an empty block is '{ }'",
  "let var val mut": "declare a variable with 'auto name = value' or 'int name = value'",
  new: "make an object with 'Name.new()'",
  not: "write '!'",
  and: "write '&&'",
  or: "write '||'",
  Math: "add 'import std.math', and write 'math'",
  JSON: "add 'import std.data.json', and write 'json'",
});

const TYPES = table({
  "i8 i16 i32 i64 u16 u32 u64 usize isize int32 int64 uint long short Int Integer integer": "int",
  "u8 uint8": "int' or 'byte",
  "f32 f64 float32 float64 double Double Float": "float",
  number: "int' or 'float",
  "boolean Boolean Bool": "bool",
  "str String": "string",
  "rune Char": "char",
  "Vec vector Array array List ArrayList slice": "list<T>",
  "HashMap Map dict Dict Record BTreeMap": "map<K, V>",
  "HashSet Set": "set<T>",
  "bytearray Bytes Buffer Uint8Array": "bytes",
  "Option Optional Maybe option": "optional<T>",
  Result: "result<T, E>",
  "Tuple Pair pair": "tuple<A, B>",
  "None Void unit Unit": "void",
  "let var val": "auto",
});

/** Each answer lists methods, of which the first that the receiver has is meant. */
const METHODS = table({
  "append push add insert emplace_back": "push_back add put push",
  "length len count size Len": "size length len",
  "unwrap expect get": "value",
  "unwrap_or or_else orElse getOrDefault": "value_or get_or",
  unwrap_err: "error",
  "includes has contains_key containsKey has_key": "contains",
  keys: "get_keys",
  values: "get_values",
  "items entries": "get_pairs",
  set: "put",
  "delete erase discard remove": "remove remove_at",
  "extend concat addAll union": "add_all",
  "upper toUpperCase to_uppercase": "to_upper",
  "lower toLowerCase to_lowercase": "to_lower",
  strip: "trim",
  "lstrip trimStart trim_left": "trim_start",
  "rstrip trimEnd trim_right": "trim_end",
  splitlines: "lines",
  "words fields": "split_whitespace",
  "isalpha is_alpha is_alphabetic isLetter": "is_letter",
  "isdigit is_numeric is_ascii_digit": "is_digit",
  "isspace is_space": "is_whitespace",
  some: "any",
  every: "all",
  query: "query_param",
  "find index": "index_of",
  "chars toArray": "to_list",
  reduce: "fold",
  shift: "pop",
  unshift: "push",
  empty: "is_empty",
  "parse parseInt": "to_int",
  "str string String": "to_string",
  equals: "eq",
  "compareTo compare": "cmp",
  "first fst key": "left",
  "second snd value": "right",
});

const OPERATIONS = table({
  "substring substr slice": "write 'value[from:to]'",
  "charAt at": "write 'value[index]'",
  first: "write 'value[0]', or 'value.get(0)' for an optional",
  last: "write 'value[-1]'",
  "clone copy": "every binding is a copy already: write 'auto other = value'",
  "iter into_iter forEach for_each each": "write 'for item in value { … }'",
  enumerate: "write 'for i in range(0, value.size())'",
  "is_alphanumeric isalnum": "write 'value.is_letter() || value.is_digit()'",
  "to_json toJSON": "write 'json.from_value(value)', after 'import std.data.json'",
  "last_insert_id last_insert_rowid lastrowid": "end the INSERT with 'RETURNING id', and run it as a query",
  add_flag: `a flag is an option that takes no value: 'add_option(name, "", false, false)'`,
  format: "join strings with '+', and convert other values with '.to_string()'",
});

export function foreignValueHelp(name: string): string | undefined {
  return VALUES.get(name);
}

/** For the functions of `std.math` that take floats alone, where most languages take ints too. */
export function intMethodHelp(name: string): string | undefined {
  if (name !== "min" && name !== "max" && name !== "abs") return undefined;
  return `'math.${name}' takes floats: for ints, write 'a.${name}(${name === "abs" ? "" : "b"})'`;
}

export function foreignTypeHelp(name: string): string | undefined {
  if (name === "Self") return "'Self' is a type only inside a class or an interface";
  if (name === "any" || name === "Object") return "take a type parameter, or use an enum or 'dyn<Interface>'";
  const answer = TYPES.get(name);
  return answer && `write '${answer}'`;
}

export function foreignMemberHelp(name: string, members: readonly string[]): string | undefined {
  const answer = METHODS.get(name)
    ?.split(" ")
    .find((candidate) => members.includes(candidate));
  if (!answer) return OPERATIONS.get(name);
  return `in Mux, this is '.${answer}${answer === "left" || answer === "right" ? "" : "()"}'`;
}

/** For a slip in typing another language's name, as in `apend`. */
export function misspeltForeignMemberHelp(name: string, members: readonly string[]): string | undefined {
  const meant = closestName(name, [...METHODS.keys(), ...OPERATIONS.keys()]);
  return meant && foreignMemberHelp(meant, members);
}
