import { expect, test } from "vitest";
import { errorsOf, parseText } from "./support.ts";

const TEXT = 'auto word = "café 😀\nau lait"\nprint(word)\n';
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["a string with a mark", `\uFEFF${TEXT}`],
  ["UTF-16 LE with a mark", utf16(`\uFEFF${TEXT}`)],
  ["UTF-16 BE with a mark", utf16(`\uFEFF${TEXT}`).swap16()],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
])("%s changes nothing", (_, content) => {
  const { source, diagnostics } = parseText(content);
  expect(diagnostics).toEqual([]);
  expect(source.text).toBe(TEXT);
});

test.each([
  [
    "a legacy code page",
    Buffer.from('// ok\r\nprint("café")', "latin1"),
    "2:11 E0101 the byte 0xE9 is not valid UTF-8",
  ],
  [
    "a bad byte after a spelt-out U+FFFD",
    Buffer.from([...Buffer.from("// é\uFFFD "), 0xff]),
    "1:7 E0101 the byte 0xFF",
  ],
  ["UTF-16 LE without a mark", utf16(TEXT), "1:1 E0101 this file seems to be UTF-16 without"],
  ["UTF-16 BE without a mark", utf16(TEXT).swap16(), "1:1 E0101 this file seems to be UTF-16 without"],
  ["UTF-16 cut short", utf16("\uFEFFab").subarray(0, 5), "1:2 E0101 this UTF-16 file ends in the middle"],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), "1:1 E0101 this file is saved as UTF-32"],
  ["a lone surrogate", 'print("\uD800")', "1:8 E0101 this is half of a UTF-16 surrogate pair"],
  ["a WebAssembly module", Buffer.from("\0asm\x01\0\0\0"), "1:1 E0101 this file holds binary data"],
  ["no-break spaces", "auto\u00A0x\u00A0=\u00A01", "1:5 E0102 this is a no-break space (U+00A0)"],
  ["a zero-width space", "print(\u200B1)", "1:7 E0102 this is an invisible character (U+200B)"],
  ["a curly closing quote", 'print("hi”)', "1:7 E0103 this string is never closed"],
  ["a control character", "print(1)\n\u001A", "2:1 E0102 unexpected control character U+001A"],
])("%s gets one message that names the cause", (_, content, message) => {
  expect(errorsOf(content)).toEqual([expect.stringContaining(message)]);
});

test.each(["", "\n", "\uFEFF", "// nothing", "#!/usr/bin/env muxc"])("%j is an empty program", (text) => {
  expect(parseText(Buffer.from(text))).toMatchObject({ statements: [], diagnostics: [] });
});

test("columns count code points", () => {
  expect(errorsOf('// 😀\nprint("😀😀");')).toEqual(["2:12 E0113 Mux has no semicolons"]);
});
