import type { LosslessElement } from "../syntax/lossless/tree.ts";
import type { Doc } from "./doc.ts";
import type { FormatOptions } from "./options.ts";
import type { Piece } from "./pieces.ts";

/** What the layouts of bodies, lists and chains need of nodes.ts, which calls them in turn. */
export interface Printer {
  readonly options: FormatOptions;
  /** `hanging` is how many levels the further lines of a chain are indented by. */
  element(element: LosslessElement, hanging?: number): Doc;
  /** Pieces of one node, without the gap before the first. */
  sequence(pieces: readonly Piece[]): Doc;
}
