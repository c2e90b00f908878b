import { run } from "mux-wasm/runtime";
import { beforeAll, expect, test, vi } from "vitest";
import { build } from "../support/mux.ts";

const SOURCE = `import std.(env, net)
import std.process.Command

print(TcpListener.bind("127.0.0.1:0").is_ok().to_string())
auto command = Command.shell("echo $$; exec sleep 600").value()
command.stdout_piped()
match command.spawn() {
    ok(child) {
        print(child.read_stdout(20).value().to_utf8_lossy().trim())
        if env.args() == ["wait"] {
            child.wait().value()
        }
        env.exit(0)
    }
    err(problem) { print(problem.message()) }
}`;

let wasm: Uint8Array;
beforeAll(async () => {
  wasm = await build(SOURCE);
});

test("the grant of the network is not that of processes", async () => {
  const { stdout } = await run(wasm, { grants: { net: true } });
  expect(stdout).toBe("true\nprocess spawn failed: running programs is not granted (use --allow-run, or grants.run)\n");
});

test.each([
  [[], 60_000, 0],
  [["wait"], 5000, 124],
])("a child ends with the program: %j", async (args, timeoutMs, expected) => {
  const { status, stdout } = await run(wasm, { args, timeoutMs, grants: { run: true } });
  expect(status).toBe(expected);
  expect(stdout).toMatch(/^false\n\d+\n$/);
  await vi.waitFor(() => expect(() => process.kill(Number(stdout.split("\n")[1]), 0)).toThrow("ESRCH"), 10_000);
});
