// The .mjs of a library.
import type { Boundary, Entry, Extern, HeldClass } from "../lower/interop/boundary.ts";
import type { Crossing } from "../lower/interop/crossing.ts";
import { Codecs, classConstant, type Forms } from "./codecs.ts";
import { HostCode } from "./host-code.ts";

const CHECKS: Partial<Record<Crossing["kind"], string>> = {
  int: "checkInt",
  float: "checkFloat",
  bool: "checkBool",
  char: "checkChar",
  byte: "checkByte",
};

export interface ScriptSettings {
  readonly forms: Forms;
  readonly fingerprint: string;
  /** Declares `locate`, a function that gives the module's URL. */
  readonly locator: string;
  readonly imports: readonly WebAssembly.ModuleImportDescriptor[];
}

export function scriptFor(boundary: Boundary, { forms, fingerprint, locator, imports }: ScriptSettings): string {
  const host = new HostCode();
  const binding = bindingOf(boundary, host, forms);
  const hosts = hostsFor(imports).map((name) => host.name(name));
  const names = boundary.usedExterns.map(({ name }) => name);
  const externs = names.length > 0 ? `externs: ${JSON.stringify(names)}, ` : "";
  const load = `export function load(options) {
  return ${host.name("loadLibrary")}({ fingerprint: "${fingerprint}", hosts: [${hosts.join(", ")}], ${externs}locate, bind }, options);
}`;
  const panic = `export { ${host.name("MuxPanic")} };`;
  return `${[host.text(), binding, load, panic, locator].join("\n\n")}\n`;
}

function hostsFor(imports: ScriptSettings["imports"]): string[] {
  const ofMux = imports.filter(({ module }) => module === "mux_host_v1").map(({ name }) => name);
  const usesFiles = imports.some(({ name }) => /^(path_|fd_prestat_|fd_readdir|fd_seek|fd_filestat_)/.test(name));
  const usesNetwork = ofMux.some((name) => !/^(local_offset|zone_offset|path_|cipher_)/.test(name));
  const needs = {
    fileHost: usesFiles,
    networkHost: usesNetwork,
    timeZoneHost: ofMux.includes("local_offset"),
    cipherHost: ofMux.some((name) => name.startsWith("cipher_")),
    namedZonesHost: ofMux.includes("zone_offset"),
  };
  return Object.entries(needs).flatMap(([name, isNeeded]) => (isNeeded ? [name] : []));
}

/** The function that makes the library's functions and classes for one instance, and supplies its externs. */
export function bindingOf(boundary: Boundary, host: HostCode, forms: Forms): string {
  const { exports, classes, usesWire, usesTasks } = boundary;
  const codecs = new Codecs(host, forms, boundary.closures);
  const members = exports.flatMap((each, index) =>
    each.protocol === "direct"
      ? directFunction(each, `raw${index}`, host, forms)
      : [`${each.name}: ${wiredFunction(each, each.name, host, codecs)},`],
  );
  const definitions = classes.flatMap((each) => classDefinition(each, host, codecs));
  const externs = boundary.usedExterns.map((each) => externSupply(each, host, codecs, forms));
  const returned =
    classes.length === 0
      ? ["return {", ...indented(members), "};"]
      : [`return ${host.name("withClasses")}({`, ...indented(members), "}, [", ...indented(definitions), "]);"];
  const lines = [
    ...(usesWire ? [`const wire = ${host.name("openWire")}(instance);`] : []),
    ...(usesTasks ? [`const tasks = new ${host.name("Tasks")}(instance, wire);`] : []),
    ...(usesWire && boundary.hasFunctions ? [`const callbacks = new ${host.name("Callbacks")}(instance, wire);`] : []),
    ...classes.map(
      ({ held, name }) =>
        `const ${classConstant(held)} = new ${host.name("HandleClass")}(instance, wire, ${held.index}, "${name}");`,
    ),
    ...codecs.statements(),
    ...externs,
    ...(boundary.startsAsync ? ['instance.initialize = () => tasks.start("_initialize");'] : []),
    ...exports.flatMap((each, index) =>
      each.protocol === "direct" ? `const raw${index} = instance.exported("${each.rawName}");` : [],
    ),
    ...returned,
  ];
  return `function bind(instance) {\n${indented(lines).join("\n")}\n}`;
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function namesOf(name: string, rawName: string): string {
  return JSON.stringify([...new Set([name, rawName])]);
}

function wiredFunction(
  { rawName, params, result, protocol }: Entry,
  name: string,
  host: HostCode,
  codecs: Codecs,
): string {
  const described = params.map((param) => {
    const codec = codecs.of(param.crossing);
    return `["${param.name}", ${param.fallback ? `${host.name("omittableCodec")}(${codec})` : codec}]`;
  });
  const how = `${namesOf(name, rawName)}, [${described.join(", ")}], ${codecs.of(result)}`;
  return protocol === "async" ? `tasks.wrap(${how})` : `${host.name("wiredFunction")}(instance, wire, ${how})`;
}

function classDefinition({ held, name, statics, members }: HeldClass, host: HostCode, codecs: Codecs): string[] {
  const call = (entry: Entry): string => wiredFunction(entry, `${name}.${entry.name}`, host, codecs);
  const roleOf = ({ action: { kind } }: Entry): string => (kind === "call" ? "value" : kind);
  return [
    `["${name}", ${classConstant(held)}.define([`,
    ...statics.map((entry) => `  ["${entry.name}", ${call(entry)}],`),
    "], [",
    ...members.map((entry) => `  ["${entry.name}", "${roleOf(entry)}", ${call(entry)}],`),
    "])],",
  ];
}

function externSupply(extern: Extern, host: HostCode, codecs: Codecs, forms: Forms): string {
  const { params, result, protocol, catches } = extern;
  const names = namesOf(extern.name, extern.rawName);
  if (protocol === "direct") {
    const conversions = params.map((param) => conversionOf(param, host, forms) ?? "undefined");
    const check = CHECKS[result.kind];
    return `${host.name("directExtern")}(instance, ${names}, [${conversions.join(", ")}], ${check && host.name(check)});`;
  }
  const type = `{ params: [${params.map((param) => codecs.of(param)).join(", ")}], result: ${codecs.of(result)}, catches: ${catches} }`;
  const [supplier, means] = protocol === "async" ? ["asyncExtern", "tasks"] : ["wiredExtern", "wire"];
  return `${host.name(supplier)}(instance, ${means}, ${names}, ${type});`;
}

/** Written out for each function, so that the engine can inline it and drop the checks that it can prove. */
function directFunction({ name, params, result }: Entry, raw: string, host: HostCode, forms: Forms): string[] {
  const conversion = conversionOf(result, host, forms);
  const args = params.map((_, index) => `$${index}`).join(", ");
  const conversions = params.map(({ crossing: { kind }, name: param }, index) => {
    const converted = `instance.convert(${host.name(CHECKS[kind] ?? "")}, $${index}, "${name}", "${param}")`;
    return kind === "float" ? `if (typeof $${index} !== "number") ${converted};` : `$${index} = ${converted};`;
  });
  const body = [
    `if (instance.isUnavailable) return instance.detour("${name}", [${args}]);`,
    ...conversions,
    "let result;",
    `try { result = ${raw}(${args}); } catch (error) { throw instance.stopFor(error); }`,
    `return ${conversion ? `${conversion}(result)` : "result"};`,
  ];
  return [`${name}(${args}) {`, ...body.map((line) => `  ${line}`), "},"];
}

/** The function that gives a value of WebAssembly's its form in JavaScript, unless it has that already. */
function conversionOf({ kind }: Crossing, host: HostCode, { int }: Forms): string | undefined {
  if (kind === "int" && int === "number") return host.name("intAsNumber");
  return kind === "bool" ? "Boolean" : kind === "char" ? "String.fromCodePoint" : undefined;
}
