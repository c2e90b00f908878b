// Binaryen makes most of its calls through JavaScript, as `invoke(index, ...args)`, so that C++ could catch what they
// throw. That is a third of its time, and the passes that we run catch nothing. These two small modules make the same
// calls without leaving WebAssembly; an exception then goes straight to `emitWasm`, which reports it.
//
// Binaryen needs its imports before its table exists. So it imports the `stubs`, which call through a table of their
// own, and the `callers` fill that in once they have been given Binaryen's.

const TYPE_SECTION = 1;
const IMPORT_SECTION = 2;
const VALUE_TYPES = { 127: "i32", 126: "i64", 125: "f32", 124: "f64" };
const INVOKE = /try\{(return )?[\w$]+\([\w$]+\)\([^()]*\)\}catch/;

/** The name, parameters and results of each import. Binaryen imports nothing but functions. */
function importsOf(bytes) {
  let at = 8;
  const number = () => (bytes[at] < 0x80 ? bytes[at++] : (bytes[at++] & 0x7f) + number() * 0x80);
  const list = (item) => Array.from({ length: number() }, item);
  const text = () => String.fromCharCode(...list(() => bytes[at++]));
  const valueTypes = () => list(() => VALUE_TYPES[number()]);
  const section = (id) => {
    for (let found = number(), size = number(); found !== id; found = number(), size = number()) at += size;
  };
  section(TYPE_SECTION);
  const types = list(() => ({ form: number(), params: valueTypes(), results: valueTypes() }));
  section(IMPORT_SECTION);
  return list(() => ({ module: text(), name: text(), kind: number(), ...types[number()] }));
}

const signature = (params, results) => `(param ${params.join(" ")}) (result ${results.join(" ")})`;
const locals = (params) => params.map((_, index) => `(local.get ${index})`);

function stub({ name, params, results }, slot) {
  const type = signature(params, results);
  return `(func (export "${name}") ${type} (call_indirect ${type} ${locals(params).join(" ")} (i32.const ${slot})))`;
}

function caller({ params, results }, slot) {
  const [index, ...args] = locals(params);
  return `(func $${slot} ${signature(params, results)}
    (call_indirect $binaryen ${signature(params.slice(1), results)} ${args.join(" ")} ${index}))`;
}

/** `bytes` and `imports` are what Binaryen instantiates. Gives the modules in base 64. */
export function trampolinesFor(binaryen, bytes, imports) {
  const invokes = importsOf(bytes).filter(({ module, name }) => INVOKE.test(String(imports[module][name])));
  if (invokes.length === 0) throw new Error("this version of Binaryen makes its calls in a new way");
  const assemble = (...fields) => {
    const module = binaryen.parseText(`(module ${fields.flat().join("\n")})`);
    module.setFeatures(binaryen.Features.ReferenceTypes | binaryen.Features.BulkMemory);
    return Buffer.from(module.emitBinary()).toString("base64");
  };
  return {
    stubs: assemble(`(table (export "stub table") ${invokes.length} funcref)`, invokes.map(stub)),
    callers: assemble(
      `(import "tables" "stubs" (table $stubs ${invokes.length} funcref))`,
      `(import "tables" "binaryen" (table $binaryen 0 funcref))`,
      `(elem (table $stubs) (i32.const 0) func ${invokes.map((_, slot) => `$${slot}`).join(" ")})`,
      invokes.map(caller),
    ),
  };
}
