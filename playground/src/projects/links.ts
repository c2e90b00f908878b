// A link carries its program in the fragment, which no server sees: "#v2=", then JSON, deflated, in URL-safe base 64.
import { FORMAT, type Project, parseProject, stringifyProject } from "./project.ts";

const MAX_BYTES = 1 << 20;

export async function fragmentFor(project: Project): Promise<string> {
  const json = new Blob([stringifyProject(project)]);
  if (json.size > MAX_BYTES) throw new Error("This program is too large for a link.");
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
  return `#v${FORMAT}=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Undefined if the fragment is not meant as a link. Throws, with a message for the user, if it cannot be read. */
export async function projectIn(fragment: string): Promise<Project | undefined> {
  const [, format, payload] = /^#v(\d+)=(.*)/.exec(fragment) ?? [];
  if (format === undefined) return undefined;
  if (Number(format) > FORMAT) throw new Error("This link was made by a newer playground.");
  const project = await inflate(payload).then(parseProject, () => undefined);
  if (!project) throw new Error("This link is damaged; it may have been cut short.");
  return project;
}

async function inflate(payload: string): Promise<string> {
  const binary = atob(payload.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece: Uint8Array, controller: TransformStreamDefaultController<Uint8Array>): void {
      size += piece.length;
      if (size > MAX_BYTES) throw new RangeError("too large");
      controller.enqueue(piece);
    },
  });
  const deflated = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  return new Response(deflated.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit)).text();
}
