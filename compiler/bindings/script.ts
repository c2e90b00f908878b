// The .mjs of a library.
import { type Boundary, type Export, takesFunctions } from "../lower/interop/boundary.ts";
import type { Crossing } from "../lower/interop/crossing.ts";
import { Codecs, type IntForm } from "./codecs.ts";
import { HostCode } from "./host-code.ts";

const CHECKS: Partial<Record<Crossing["kind"], string>> = {
  int: "checkInt",
  float: "checkFloat",
  bool: "checkBool",
  char: "checkChar",
};

export interface ScriptSettings {
  readonly int: IntForm;
  readonly fingerprint: string;
  /** An expression that gives the module's URL. */
  readonly location: string;
  readonly imports: readonly WebAssembly.ModuleImportDescriptor[];
}

export function scriptFor(boundary: Boundary, { int, fingerprint, location, imports }: ScriptSettings): string {
  const host = new HostCode();
  const binding = bindingOf(boundary, host, int);
  const hosts = hostsFor(imports).map((name) => host.name(name));
  const load = `export function load(options) {
  const locate = () => ${location};
  return ${host.name("loadLibrary")}({ fingerprint: "${fingerprint}", hosts: [${hosts.join(", ")}], locate, bind }, options);
}`;
  const panic = `export { ${host.name("MuxPanic")} };`;
  return `${[host.text(), binding, load, panic].join("\n\n")}\n`;
}

function hostsFor(imports: ScriptSettings["imports"]): string[] {
  const ofMux = imports.filter(({ module }) => module === "mux_host_v1").map(({ name }) => name);
  const usesFiles = imports.some(({ name }) => /^(path_|fd_prestat_|fd_readdir|fd_seek|fd_filestat_)/.test(name));
  const usesNetwork = ofMux.some((name) => !/^(local_offset|zone_offset|path_)/.test(name));
  const needs = {
    fileHost: usesFiles,
    networkHost: usesNetwork,
    timeZoneHost: ofMux.includes("local_offset"),
    namedZonesHost: ofMux.includes("zone_offset"),
  };
  return Object.entries(needs).flatMap(([name, isNeeded]) => (isNeeded ? [name] : []));
}

/** The function that makes the library's functions for one instance. */
export function bindingOf(boundary: Boundary, host: HostCode, int: IntForm): string {
  const { exports } = boundary;
  const codecs = new Codecs(host, int);
  const members = exports.flatMap((each, index) =>
    each.isDirect ? directFunction(each, `raw${index}`, host, int) : [wiredFunction(each, host, codecs)],
  );
  const lines = [
    ...(exports.some(({ isDirect }) => !isDirect) ? [`const wire = ${host.name("openWire")}(instance);`] : []),
    ...(takesFunctions(boundary) ? [`const callbacks = new ${host.name("Callbacks")}(instance, wire);`] : []),
    ...codecs.statements(),
    ...exports.flatMap((each, index) =>
      each.isDirect ? `const raw${index} = instance.exported("${each.rawName}");` : [],
    ),
    "return {",
    ...members.map((line) => `  ${line}`),
    "};",
  ];
  return `function bind(instance) {\n${lines.map((line) => `  ${line}\n`).join("")}}`;
}

function wiredFunction({ symbol: { name }, rawName, params, result }: Export, host: HostCode, codecs: Codecs): string {
  const described = params.map((param) => {
    const codec = codecs.of(param.crossing);
    return `["${param.name}", ${param.fallback ? `${host.name("omittableCodec")}(${codec})` : codec}]`;
  });
  const names = JSON.stringify([...new Set([name, rawName])]);
  return `${name}: ${host.name("wiredFunction")}(instance, wire, ${names}, [${described.join(", ")}], ${codecs.of(result)}),`;
}

/** Written out for each function, so that the engine can inline it and drop the checks that it can prove. */
function directFunction(
  { symbol: { name }, params, result }: Export,
  raw: string,
  host: HostCode,
  int: IntForm,
): string[] {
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
    `return ${directResult(result, host, int)};`,
  ];
  return [`${name}(${args}) {`, ...body.map((line) => `  ${line}`), "},"];
}

function directResult({ kind }: Crossing, host: HostCode, int: IntForm): string {
  if (kind === "int" && int === "number") return `${host.name("intAsNumber")}(result)`;
  return kind === "bool" ? "result !== 0" : kind === "char" ? "String.fromCodePoint(result)" : "result";
}
