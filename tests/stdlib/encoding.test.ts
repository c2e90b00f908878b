import fs from "node:fs";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { Dice, times } from "./support.ts";

const wasm = await build(fs.readFileSync(new URL("encoding.mux", import.meta.url)), { checkHeap: true });

async function answers(task: string, inputs: readonly (Buffer | string)[]) {
  const stdin = inputs.map((input) => `${task} ${Buffer.from(input).toString("hex")}`).join("\n");
  const { status, stdout, stderr } = await run(wasm, { stdin });
  expect(status, stderr).toBe(0);
  return stdout.split("\n").slice(0, -1);
}

const hexOf = (data: Buffer | string) => Buffer.from(data).toString("hex");
const groups = (text: string, size: number) => text.match(new RegExp(`.{1,${size}}`, "g")) ?? [];

/** Node has none of the next three, so they are worked out another way than the library's: on digits and BigInts. */
function base32(data: Buffer) {
  const bits = groups([...data].map((byte) => byte.toString(2).padStart(8, "0")).join(""), 5);
  const text = bits.map((five) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"[Number.parseInt(five.padEnd(5, "0"), 2)]).join("");
  return text.padEnd(Math.ceil(text.length / 8) * 8, "=");
}

function base58(data: Buffer) {
  let text = "";
  for (let rest = BigInt(`0x0${hexOf(data)}`); rest > 0n; rest /= 58n) {
    text = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"[Number(rest % 58n)] + text;
  }
  return "1".repeat(/^(00)*/.exec(hexOf(data))[0].length / 2) + text;
}

function ascii85(data: Buffer) {
  const encode = (digits: string) => {
    const word = Number.parseInt(digits.padEnd(8, "0"), 16);
    return String.fromCharCode(...times(digits.length / 2 + 1, (at) => 33 + (Math.floor(word / 85 ** (4 - at)) % 85)));
  };
  return groups(hexOf(data), 8)
    .map((digits) => (digits === "00000000" ? "z" : encode(digits)))
    .join("");
}

function utf32(data: Buffer) {
  return Buffer.from(
    [...data.toString()].map((letter) => letter.codePointAt(0).toString(16).padStart(8, "0")).join(""),
    "hex",
  );
}

const ENCODERS = {
  hex: hexOf,
  base64: (data: Buffer) => data.toString("base64"),
  base64url: (data: Buffer) => data.toString("base64url"),
  base32,
  base58,
  ascii85,
  percent: (data: Buffer) =>
    data.toString("latin1").replace(/[^\w.~-]/g, (each) => `%${hexOf(Buffer.from(each, "latin1"))}`),
  utf16: (data: Buffer) => Buffer.from(`\uFEFF${data}`, "utf16le"),
  utf32,
};

/** Of each length to 60, and then, where the codec has pieces, one that a stream takes in three. */
function samples(codec: string, dice: Dice) {
  const sizes = [...times(61, (size) => size), ...(codec === "base58" ? [300] : [140_001])];
  if (codec.startsWith("utf"))
    return sizes.map((size) => Buffer.from(times(size / 2, () => dice.pick(["a", "é", "€", "🦆", "🦆"])).join("")));
  return sizes.map((size) => Buffer.from(times(size, (at) => (size % 3 === 0 && at % 16 < 9 ? 0 : dice.below(256)))));
}

test.each(Object.entries(ENCODERS))("%s agrees with Node, both ways, whole and as a stream", async (codec, encode) => {
  const inputs = samples(codec, new Dice(1));
  const encoded = inputs.map((data) => encode(data));
  expect(await answers(`${codec} encode`, inputs)).toEqual(encoded.map(hexOf));
  expect(await answers(`${codec} decode`, encoded)).toEqual(inputs.map(hexOf));
});

/** What a decoder may take for the same as what the encoder writes. */
const SPELLINGS = {
  hex: (text: Buffer) => `${text}`.toLowerCase(),
  base32: (text: Buffer) => `${text}`.toUpperCase(),
  percent: (text: Buffer) => ENCODERS.percent(Buffer.from(unescape(`${text}`), "latin1")),
  utf16: (text: Buffer) => ENCODERS.utf16(Buffer.from(new TextDecoder("utf-16le", { fatal: true }).decode(text))),
};

test.each(Object.entries(ENCODERS))("%s reads damaged input rightly, or gives an err", async (codec, encode) => {
  const dice = new Dice(2);
  const valid = samples(codec, dice)
    .slice(1, -1)
    .map((data) => [...Buffer.from(encode(data))]);
  const damaged = times(600, () => {
    const text = dice.pick(valid);
    const byte = codec.startsWith("utf")
      ? dice.pick([0, 0x11, 0xd8, 0xdc, 0xff])
      : dice.pick([dice.below(128), 0x3d, 0x25]);
    return Buffer.from(
      text.toSpliced(dice.below(text.length), dice.pick([0, 1, 1, 1, 4]), ...dice.pick([[], [byte], [byte]])),
    );
  });
  const results = await answers(`${codec} decode`, damaged);
  const refused = results.filter((result) => result.startsWith("!"));
  expect(refused.length).toBeGreaterThan(20);
  expect(refused.length).toBeLessThan(590);
  // A stream finds a wrong length last, so its err may be another.
  expect(refused.filter((result) => / \/ [^!]/.test(result))).toEqual([]);
  for (const [index, result] of results.entries()) {
    if (result.startsWith("!")) continue;
    expect(result).toMatch(/^[0-9a-f]*$/);
    expect(hexOf(encode(Buffer.from(result, "hex")))).toBe(hexOf(SPELLINGS[codec]?.(damaged[index]) ?? damaged[index]));
  }
});

const LONG = "AAAA".repeat(20_000);

test.each<[string, [Buffer | string, string][]]>([
  ["hex decode", [[`${"00".repeat(40_000)}0g`, "hex invalid_byte at offset 80000: invalid hexadecimal byte"]]],
  [
    "base64 decode",
    [
      ["QUJ", "base64 invalid_length: input length must be a multiple of 4"],
      [`${LONG}QUJ$`, "base64 invalid_character at offset 80002: invalid base64 character"],
      ["QQ=Q", "base64 invalid_padding at offset 2: invalid base64 padding"],
      [`${"A".repeat(65_532)}QQ==${LONG}`, "base64 invalid_padding at offset 65534: padding must be at the end"],
      ["QR==", "base64 non_canonical at offset 1: non-zero trailing base64 bits"],
    ],
  ],
  [
    "base64url decode",
    [
      ["QU+D", "base64url invalid_character at offset 2: standard base64 characters are not valid in base64url"],
      ["QUJDQ", "base64url invalid_length: input has an invalid length"],
      ["QUJ", "base64 non_canonical at offset 2: non-zero trailing base64 bits"],
    ],
  ],
  ["base32 decode", [["MZX=====", "base32 invalid_padding at offset 0: invalid base32 padding"]]],
  [
    "base58 decode",
    [
      ["2g0", "base58 invalid_character at offset 2: invalid base58 character"],
      ["2".repeat(300_000), "base58 invalid_length: input must not exceed 131072 bytes"],
    ],
  ],
  [
    "ascii85 decode",
    [
      ["z!", "ascii85 invalid_length at offset 1: final group must contain at least two characters"],
      ["uuuuu", "ascii85 overflow at offset 0: ASCII85 group overflows a 32-bit value"],
      ["!!!!!", "ascii85 non_canonical at offset 0: non-canonical ASCII85 group"],
    ],
  ],
  ["percent decode", [["aé", "percent invalid_input at offset 1: input must be ASCII"]]],
  ["utf16 decode", [[Buffer.from("410000d8", "hex"), "utf16 invalid_surrogate at offset 2: unpaired surrogate"]]],
  [
    "utf16 encode",
    Object.entries({
      ff: "invalid_leading_byte",
      e241: "invalid_continuation",
      e08080: "overlong",
      eda080: "invalid_scalar",
      e282: "incomplete",
    }).map(([digits, kind]) => [
      Buffer.from(`41${digits}`, "hex"),
      `utf8 invalid: bytes are not valid UTF-8 / ! utf8 ${kind} at offset 1: bytes are not valid UTF-8`,
    ]),
  ],
])("%s says what is wrong, and where", async (task, rows) => {
  expect(
    await answers(
      task,
      rows.map(([input]) => input),
    ),
  ).toEqual(rows.map(([, message]) => `! ${message}`));
});
