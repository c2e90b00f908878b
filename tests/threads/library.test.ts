import { expect, test } from "vitest";
import { checkedLibrary } from "../bindings/support.ts";

const library = await checkedLibrary(`import std.sync
auto gate = Mutex.new()
auto ticks = 0

func start_ticking(int count) returns void {
    sync.spawn(func() returns void {
        for _ in range(0, count) {
            ticks++
            sync.sleep(0)
        }
    })
}

func take_turn() returns int {
    sync.sleep(0)
    return ticks
}

func locked_ticks() returns int {
    gate.lock()
    auto seen = ticks
    gate.unlock()
    return seen
}

func nap() returns void { sync.sleep(1) }

func on_a_thread(func(string) returns string callback) returns string {
    auto answer = ""
    sync.spawn(func() returns void {
        answer = callback("a")
        sync.sleep(0)
        sync.sleep(0)
        answer += callback("b")
    }).value().join()
    return answer
}`);

test("a library's threads run while an export waits, and stay paused between calls", async () => {
  const { start_ticking, take_turn } = await library.load();
  start_ticking(2n);
  expect([take_turn(), take_turn(), take_turn()]).toEqual([1n, 2n, 2n]);
});

test("a spawned thread may call JavaScript that calls back in, but cannot wait there", async () => {
  const { start_ticking, locked_ticks, nap, on_a_thread } = await library.load();
  start_ticking(3n);
  expect(on_a_thread((text) => `${text}${locked_ticks()}${locked_ticks()}`)).toBe("a11b33");
  expect(() => on_a_thread(() => nap())).toThrow(
    "a spawned thread cannot wait inside a call from a JavaScript function",
  );
});
