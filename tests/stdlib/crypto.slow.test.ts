import crypto from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { blake3 } from "@noble/hashes/blake3";
import { keccak_256 } from "@noble/hashes/sha3";
import { run } from "mux-wasm/runtime";
import { beforeAll, expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { scratchFolder } from "../support/scratch.ts";
import { Dice, times } from "./support.ts";

/** Each line of input is an operation and its arguments in hexadecimal. */
const PROGRAM = `
import std.(crypto, encoding, uuid)

func perform(string operation, list<bytes> given) returns result<list<bytes>, CryptoError> {
    auto key = given[0]
    auto data = given[1]
    if operation == "digest" {
        auto space = Uuid.from_bytes(crypto.sha256(key)[:16]).value()
        auto name = encoding.hex_encode(key)
        return ok([crypto.sha256(data), crypto.sha512(data), crypto.sha3_256(data), crypto.sha3_512(data),
            crypto.blake3(data), crypto.keccak256(data), use crypto.hmac_sha256(key, data), use crypto.hmac_sha512(key, data),
            Uuid.v3(space, name).value().to_bytes(), Uuid.v5(space, name).value().to_bytes()])
    }
    match operation {
        "seal" { return ok([use crypto.seal_aes256_gcm(key, data, given[2]), use crypto.seal_chacha20_poly1305(key, data, given[2])]) }
        "open" { return ok([use crypto.open(key, data, given[2])]) }
        "seal_file" { use crypto.seal_file(key, data.to_utf8_lossy(), given[3].to_utf8_lossy(), given[2]) }
        _ { use crypto.open_file(key, data.to_utf8_lossy(), given[3].to_utf8_lossy(), given[2]) }
    }
    return ok([])
}

auto line = read_line()
while line != "" {
    auto words = line.split(",")
    match perform(words[0], words[1:].map(func(string word) returns bytes { return encoding.hex_decode(word).value() })) {
        ok(values) { print(values.map(encoding.hex_encode).join(",")) }
        err(problem) { print(problem.to_string()) }
    }
    line = read_line()
}`;

const ALGORITHMS = ["aes-256-gcm", "chacha20-poly1305"] as crypto.CipherGCMTypes[];
const MIB = 1 << 20;
const dice = new Dice(5);
const noise = (size: number) => Buffer.from(times(size, () => dice.below(256)));
const hex = (value: string | Uint8Array) => Buffer.from(value).toString("hex");
const little = (value: number, size: number) => Buffer.from(new BigUint64Array([BigInt(value)]).buffer, 0, size);
const [KEY, AAD] = [noise(32), noise(9)];

let wasm: Uint8Array;
beforeAll(async () => {
  wasm = await build(PROGRAM);
});

async function perform(jobs: [string, ...(string | Uint8Array)[]][], folder?: string) {
  const stdin = jobs.map(([operation, ...values]) => `${[operation, ...values.map(hex)]}\n`).join("");
  const { status, stdout, stderr } = await run(wasm, {
    stdin,
    grants: { dirs: folder ? [folder] : [] },
    maxMemory: 16 * MIB,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout.split("\n").slice(0, -1);
}

function sealBox(algorithm: crypto.CipherGCMTypes, plain: Buffer, aad: Buffer) {
  const nonce = noise(12);
  const cipher = crypto.createCipheriv(algorithm, KEY, nonce, { authTagLength: 16 }).setAAD(aad);
  return Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

function openBox(algorithm: crypto.CipherGCMTypes, box: Buffer, aad: Buffer) {
  const cipher = crypto.createDecipheriv(algorithm, KEY, box.subarray(0, 12), { authTagLength: 16 });
  cipher.setAAD(aad).setAuthTag(box.subarray(-16));
  return Buffer.concat([cipher.update(box.subarray(12, -16)), cipher.final()]);
}

function digests(key: Buffer, data: Buffer) {
  const named = (algorithm: string, version: number) => {
    const id = crypto
      .createHash(algorithm)
      .update(crypto.createHash("sha256").update(key).digest().subarray(0, 16))
      .update(hex(key))
      .digest();
    return Object.assign(id.subarray(0, 16), { 6: (id[6] & 15) | (version << 4), 8: (id[8] & 63) | 128 });
  };
  return [
    ...["sha256", "sha512", "sha3-256", "sha3-512"].map((name) => crypto.createHash(name).update(data).digest()),
    ...[blake3(data), keccak_256(data)],
    ...["sha256", "sha512"].map((name) => crypto.createHmac(name, key).update(data).digest()),
    ...[named("md5", 3), named("sha1", 5)],
  ];
}

test("digests, HMACs and named UUIDs agree with Node at every length up to several blocks", async () => {
  const sizes = [...times(280, (size) => size), 1023, 1024, 1025, 2048, 2049, 3072, 7169, 16384, 31744];
  const inputs = sizes.map((size, index) => [noise(index % 140), noise(size)] as const);
  const answers = await perform(inputs.map((input) => ["digest", ...input]));
  expect(answers).toEqual(
    inputs.map((input) =>
      digests(...input)
        .map(hex)
        .join(),
    ),
  );
});

test("Node opens what is sealed and seals what is opened, and no change goes unnoticed", async () => {
  const plains = [0, 1, 15, 16, 17, 700].map(noise);
  for (const [index, answer] of (await perform(plains.map((plain) => ["seal", KEY, plain, AAD]))).entries()) {
    for (const [number, sealed] of answer.split(",").entries()) {
      expect(sealed.slice(0, 12)).toBe(`${hex("MXSE")}010${number + 1}`);
      expect(openBox(ALGORITHMS[number], Buffer.from(sealed.slice(12), "hex"), AAD)).toEqual(plains[index]);
    }
  }
  for (const [number, algorithm] of ALGORITHMS.entries()) {
    const sealed = Buffer.concat([Buffer.from("MXSE\x01"), Buffer.of(number + 1), sealBox(algorithm, plains[4], AAD)]);
    const damaged = [...sealed].flatMap((byte, at) => [sealed.with(at, byte ^ 3), sealed.subarray(0, at)]);
    const [whole, ...refusals] = await perform([sealed, ...damaged].map((data) => ["open", KEY, data, AAD]));
    expect(whole).toBe(hex(plains[4]));
    for (const refusal of refusals) expect(refusal).toContain(": sealed payload ");
  }
});

test("a file larger than the memory is sealed in the documented format, and opened, within the grants", async () => {
  const [folder, outside] = [scratchFolder(), scratchFolder()];
  const [plain, sealed, opened] = ["plain", "sealed", "opened"].map((name) => path.join(folder, name));
  const content = Buffer.alloc(20 * MIB + 5, noise(1021));
  fs.writeFileSync(plain, content);
  const answers = await perform(
    [
      ["seal_file", KEY, plain, AAD, sealed],
      ["open_file", KEY, sealed, AAD, opened],
      ["seal_file", KEY, plain, AAD, path.join(outside, "sealed")],
    ],
    folder,
  );
  expect(answers).toEqual(["", "", expect.stringContaining("--allow-dir")]);
  expect(fs.readdirSync(outside)).toEqual([]);
  expect(fs.readFileSync(opened).equals(content)).toBe(true);

  const file = fs.readFileSync(sealed);
  expect(file.subarray(0, 10)).toEqual(Buffer.concat([Buffer.from("MXSF\x02\x01"), little(MIB, 4)]));
  const chunks = [];
  for (let at = 26; at < file.length; at += 32 + file.readUInt32LE(at)) {
    const size = file.readUInt32LE(at);
    const aad: Buffer = Buffer.concat([file.subarray(0, 26), little(chunks.length, 8), little(size, 4), AAD]);
    chunks.push(openBox(ALGORITHMS[0], file.subarray(at + 4, at + 32 + size), aad));
  }
  expect(chunks.slice(-3).map(({ length }) => length)).toEqual([MIB, 5, 0]);
  expect(Buffer.concat(chunks).equals(content)).toBe(true);
});

test("a host without ciphers gives an err", async () => {
  const { run: runInPage } = await import("../../runtime/browser/index.ts");
  const { stdout } = await runInPage(wasm, { stdin: `seal,${hex(KEY)},00,00\n` });
  expect(stdout).toBe("unsupported: this host has no AES-256-GCM cipher\n");
});
