import { createRequire } from "node:module";
import { test } from "vitest";
import { type Case, Dice, expectAnswers, times } from "./support.ts";

const tr46 = createRequire(import.meta.url)("tr46");

const PROGRAM = `
import std.net.url

func describe(Url link) returns string {
    auto port = if link.port().is_some() { link.port().value().to_string() } else { "" }
    auto pairs = link.query_pairs().map(func(tuple<string, string> pair) returns string { return pair.left + "=" + pair.right })
    return [link.to_string(), link.origin(), link.scheme(), link.username(), link.password().value_or(""),
        link.host().value_or(""), port, link.path(), pairs.join("&")].join(" ")
}

func answer(string question) returns string {
    auto words = question.split("\\u{1}")
    auto link = Url.parse(words[1])
    if link.is_ok() {
        link = match words[0] {
            "join" { link.value().join(words[2]) }
            "path" { link.value().with_path(words[2]) }
            "query" { link.value().with_query(words[2]) }
            "fragment" { link.value().with_fragment(words[2]) }
            "username" { link.value().with_username(words[2]) }
            "password" { link.value().with_password(words[2]) }
            "pairs" { link.value().with_query_pairs([(words[2], words[2])]) }
            "host" { return link.value().host_ascii().value() + " " + link.value().host_unicode().value() }
            _ { link }
        }
    }
    if link.is_ok() {
        assert(Url.parse(link.value().to_string()).value() == link.value(), question)
    }
    return if link.is_ok() { describe(link.value()) } else { "invalid" }
}`;

const VALID = [
  "http://user:pa%20ss@example.com:8080/a/b/../c%2e/d.html?x=1&y=a+b%C3%A9#top",
  "https://EXAMPLE.com:443/",
  "ws://0x7f.1:80/chat",
  "ftp://192.168.0.1./pub/",
  "http://[2001:db8:0:0:1:0:0:1]:81/",
  "http://[::ffff:10.0.0.1]/",
  "https://bücher.example/straße?ü#ö",
  "file:///C:/dir/file.txt",
  "file://server/share/x",
  "mailto:ada@example.com?subject=hi",
  "git+ssh://git@Host.example:22/repo.git",
  "app:/one/two",
  "blob:https://example.com/id",
];
const PIECES = [
  ..."/\\:@?#[]%.0189axF|é\t\n<'{+&=",
  "..",
  "//",
  "%2e",
  "::",
  "0x",
  "C:",
  "http:",
  "file:",
  "%41",
  "256",
];

/** Node sometimes leaves `..` in a path, and drops the slash of a path that `..` has emptied. */
const FAULTS_OF_NODE = /\/\.\.\/|^git\+ssh:\S*:22[ ?#]/;

function describeUrl(make: () => URL) {
  try {
    const url = make();
    const { href, origin, protocol, username, password, hostname, port, pathname, search } = url;
    const pairs = [...new URLSearchParams(search)].map((pair) => pair.join("=")).join("&");
    return [href, origin, protocol.slice(0, -1), username, password, hostname, port, pathname, pairs].join(" ");
  } catch {
    return "invalid";
  }
}

function mutated(dice: Dice, text: string) {
  const at = dice.below(text.length + 1);
  return text.slice(0, at) + dice.text(PIECES, 2) + text.slice(at + dice.below(4));
}

function parsing(dice: Dice): Case[] {
  const texts = [...VALID, ...times(4000, () => mutated(dice, mutated(dice, dice.pick(VALID))))];
  return texts.map((text) => [`parse\x01${text}`, describeUrl(() => new URL(text))]);
}

function joining(dice: Dice): Case[] {
  const bases = VALID.filter((base) => new URL(base).pathname.startsWith("/"));
  return times(3000, () => {
    const [base, link] = [dice.pick(bases), dice.text(PIECES, 4)];
    return [`join\x01${base}\x01${link}`, describeUrl(() => new URL(link, base))];
  });
}

function changing(dice: Dice): Case[] {
  const setters = { path: "pathname", query: "search", fragment: "hash", username: "username", password: "password" };
  return times(1000, () => {
    const [base, text] = [dice.pick(VALID.slice(0, 7)), dice.text([...PIECES, " "], 4)];
    const [part, name] = dice.pick([...Object.entries(setters), ["pairs", "search"]]);
    const value = part === "pairs" ? String(new URLSearchParams([[text, text]])) : text;
    return [`${part}\x01${base}\x01${text}`, describeUrl(() => Object.assign(new URL(base), { [name]: value }))];
  });
}

/** Node's own answers follow whichever version of UTS #46 it was built with, so these come from the tr46 package. */
function domains(dice: Dice): Case[] {
  const letters = [
    ..."abZ1-.éßςİＡ。ﬁ㎒한각אבع٣۱ليक्ष😀ẛṩ\u0301\u0323\u0307\u0308\u0344\u00ad\u200c\u200d\u1100\u1161\u11a8",
  ];
  const options = { checkBidi: true, checkJoiners: true };
  return times(2500, (index): Case => {
    const anyLetter = String.fromCodePoint(0xa1 + dice.below(0x3400)).replace(/[≠≮≯]/, "");
    const unicode = `${dice.text(letters, 3)}${index % 2 ? anyLetter.normalize(dice.pick(["NFC", "NFD"])) : ""}.example`;
    const domain = index % 5 ? unicode : (tr46.toASCII(unicode) ?? unicode).replace(dice.pick([..."abc-"]), "z");
    const ascii = tr46.toASCII(domain, options);
    const isValid = ascii && !/[ #%/:<>?@[\\\]^|]/.test(ascii);
    return [`host\x01http://${domain}`, isValid ? `${ascii} ${tr46.toUnicode(ascii).domain}` : "invalid"];
  });
}

test("URLs are read, joined and changed as in Node, however they are damaged", async () => {
  const dice = new Dice(11);
  const cases = [...parsing(dice), ...joining(dice), ...changing(dice), ...domains(dice)];
  await expectAnswers(
    PROGRAM,
    cases.filter(([, expected]) => !FAULTS_OF_NODE.test(String(expected))),
  );
});
