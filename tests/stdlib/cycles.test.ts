// What tests/programs/memory/cycles.mux cannot show: who pays for the collector, and that it keeps up.
import { expect, test } from "vitest";
import { buildIr } from "../../compiler/driver/backend.ts";
import { printModule } from "../../compiler/ir/print.ts";
import { checkedLibrary, loadWithExports } from "../bindings/support.ts";
import { checked } from "../optimizer/support.ts";
import { runMux } from "../support/mux.ts";

test("only a program whose types can form a cycle has the collector", () => {
  const irWith = (captured: string) => {
    const source = `
      func counter() returns func() returns int {
          auto count = 0
          auto step = func(int by) returns int { return by }
          step = func(int by) returns int { return ${captured} }
          return func() returns int {
              count += step(1)
              return count
          }
      }
      print(counter()().to_string())`;
    return printModule(buildIr(checked(source), { optimize: "none", overflow: "panic" }));
  };
  for (const word of ["add_anchor", "bytes_in_use"]) {
    expect(irWith("by + count")).not.toContain(word);
    expect(irWith("if by == 0 { 0 } else { step(by - 1) }")).toContain(word);
  }
});

const NODE = `
class Node {
    list<int> buffer
    optional<&Node> next
}

func looped() returns &Node {
    auto node = Node.new()
    node.next = some(&node)
    return &node
}`;

test("memory stays level, and handles are closed, however cycles are made", async () => {
  const source = `
    import std.net
    ${NODE}

    func ring(int length) returns void {
        auto first = looped()
        auto last = first
        for _ in range(0, length) {
            auto node = Node.new()
            node.next = some(last)
            last = &node
        }
        first.next = some(last)
    }

    func bind_in_cycle() returns string {
        auto socket = UdpSocket.bind("127.0.0.1:0").value()
        auto port = func(int _) returns string { return "" }
        port = func(int n) returns string { return if n == 0 { socket.local_addr().value() } else { port(n - 1) } }
        return port(1)
    }

    // Were they not closed for what they are, their few bytes would bring on no collection.
    auto ports = range(0, 100).map(func(int _) returns string { return bind_in_cycle() })
    auto closed = ports.filter(func(string port) returns bool { return UdpSocket.bind(port).is_ok() })
    print((closed.size() > 50).to_string())

    for _ in range(0, 1_000_000) { looped() }
    for _ in range(0, 100) { looped().buffer = [0].repeat(200_000) }
    // These grow when no new cycle is being made.
    auto pool = range(0, 100).map(func(int _) returns &Node { return looped() })
    while !pool.is_empty() { pool.pop_back().value().buffer = [0].repeat(200_000) }
    for _ in range(0, 8) { ring(100_000) }`;
  const { stdout, stderr, status } = await runMux(source, { maxMemory: 32 << 20, grants: { net: true } });
  expect({ stdout, stderr, status }).toEqual({ stdout: "true\n", stderr: "", status: 0 });
});

test("a library frees cycles that hold JavaScript functions, and keeps those that are waiting for one", async () => {
  const library = await checkedLibrary(`
    func total(int depth, func(int) returns int weigh) returns int {
        auto walk = func(int _) returns int { return 0 }
        walk = func(int n) returns int { return if n == 0 { 0 } else { weigh(n) + walk(n - 1) } }
        return walk(depth)
    }`);
  const [{ total }, raw] = await loadWithExports(library);
  expect(total(3n, (outer) => total(outer, (inner) => inner))).toBe(10n);
  raw.mux_check_leaks();
});
