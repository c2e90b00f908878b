import { createHash } from "node:crypto";
import { test } from "vitest";
import { type Case, Dice, expectAnswers, times } from "./support.ts";

const PROGRAM = `
import std.crypto

func answer(string question) returns string {
    auto bytes = question.to_list().map(func(char letter) returns int { return letter.code() })
    return crypto.to_hex(crypto.sha256(bytes))
}`;

test("SHA-256 agrees with Node at every length up to several blocks", async () => {
  const dice = new Dice(5);
  const inputs = times(400, (length) => Buffer.from(times(length, () => dice.below(256))));
  await expectAnswers(
    PROGRAM,
    inputs.map((bytes): Case => [bytes.toString("latin1"), createHash("sha256").update(bytes).digest("hex")]),
  );
});
