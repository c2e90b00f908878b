// No program can misuse the heap, so the tests add a module to the stdlib that does: `std.dsa.misuse`. The compiler
// remembers what the stdlib holds, so this runs before any build. Only the bundle of `internals.ts` has it.
import { stdlibSources } from "../../stdlib/sources.generated.ts";

const MISUSE = `
import core.intrinsics.(address, adopt)
import core.memory.(allocate, free)
import core.wasm.store8

func commit(string fault) returns void {
    auto block = allocate(24)
    match fault {
        "memory leak" { return }
        "double free" { free(block, 24) }
        "free with the wrong size" { free(block, 32) }
        "write past the end of a block" { store8(block + 24, 0) }
        "use after free" {
            auto text = fault.repeat(2)
            adopt<string>(address(text))
            print(text)
        }
        _ {}
    }
    free(block, 24)
}`;

Object.assign(stdlibSources, { "std/dsa/misuse.mux": MISUSE });
