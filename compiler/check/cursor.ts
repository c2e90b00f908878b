// What checking finds out about the place where a name is being typed.
import type { EnumInfo } from "./declarations/enum.ts";
import type { Namespace, TypeEntity } from "./names/entities.ts";
import type { Site } from "./site.ts";
import type { Type } from "./types.ts";

/** A name that nothing declares. Put where a name is being typed, it makes the code there whole enough to check. */
export const CURSOR = "cursor_3f9c1e";

/** What may be written at the cursor. */
export type Expectation =
  | { readonly kind: "value"; readonly type?: Type }
  | { readonly kind: "type" }
  | { readonly kind: "member"; readonly receiver: Type }
  | { readonly kind: "commonMember"; readonly owner: TypeEntity }
  | { readonly kind: "item"; readonly namespace: Namespace }
  | { readonly kind: "variant"; readonly owner: EnumInfo }
  | { readonly kind: "pattern"; readonly type: Type }
  /** The start of an arm. `missing` has patterns for what the other arms leave. */
  | { readonly kind: "arm"; readonly type: Type; readonly missing: readonly string[] };

export interface CursorContext {
  readonly site: Site;
  /** Absent if the cursor is in a declaration's name, or in text that could not be read. */
  readonly expectation?: Expectation;
}
