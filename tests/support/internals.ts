// What the tests' own builds need beyond the public API. They import it from the bundle that `setup.ts` makes, since
// Vite turns each use of an import into a property lookup, which costs a quarter of a build's time.
import "./misuse.ts";

export { toJson } from "../../compiler/diagnostics/diagnostic.ts";
export { PASS_NAMES } from "../../compiler/driver/backend.ts";
export { interopTarget } from "../../compiler/driver/interop.ts";
export { executableTarget } from "../../compiler/driver/targets.ts";
export { Workspace } from "../../compiler/driver/workspace.ts";
export { MemoryProvider } from "../../compiler/modules/provider.ts";
