// The report in the XML that CI servers read: a suite for each file.
import { describePlace } from "../blocks.ts";
import type { Suite } from "./plan.ts";
import type { Summary, TestResult } from "./report.ts";

type Attributes = Readonly<Record<string, string | number>>;

/** XML has no way to write most control characters, so they are spelt as in Mux. */
function escaped(text: string): string {
  return text
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, (found) => `\\u{${found.charCodeAt(0).toString(16)}}`)
    .replace(/[&<>"\r]/g, (found) => `&#${found.charCodeAt(0)};`);
}

/** The content is text, or the lines of inner elements. */
function element(name: string, attributes: Attributes, content: string | readonly string[] = []): string[] {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escaped(String(value)).replaceAll("\n", "&#10;").replaceAll("\t", "&#9;")}"`,
  );
  const start = `<${name}${written.join("")}`;
  if (content.length === 0) return [`${start}/>`];
  if (typeof content === "string") return [`${start}>${escaped(content)}</${name}>`];
  return [`${start}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

function testCase({ name, file, line, milliseconds, failure, stdout, stderr }: TestResult): string[] {
  const place = failure?.file === undefined ? "" : `\n--> ${describePlace(failure)}`;
  return element("testcase", { name, classname: file, file, line, time: milliseconds / 1000 }, [
    ...(failure ? element("failure", { message: failure.message.split("\n")[0] }, failure.message + place) : []),
    ...(stdout ? element("system-out", {}, stdout) : []),
    ...(stderr ? element("system-err", {}, stderr) : []),
  ]);
}

/** It counts as one test with an error, or else a server would show the run as green. */
function brokenSuite({ file, report }: Suite): string[] {
  const text = report.diagnostics.map((each) => `${describePlace(each)}: ${each.severity}: ${each.message}`).join("\n");
  const error = element("error", { message: "the file did not compile" }, text);
  const build = element("testcase", { name: "build", classname: file, file, time: 0 }, error);
  return element("testsuite", { name: file, tests: 1, failures: 0, errors: 1, time: 0 }, build);
}

export function formatJUnit(suites: readonly Suite[], tests: readonly TestResult[], summary: Summary): string {
  const inner = suites.flatMap((suite) => {
    if (!suite.output) return brokenSuite(suite);
    const own = tests.filter(({ file }) => file === suite.file);
    const failures = own.filter(({ failure }) => failure).length;
    const time = own.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000;
    const totals = { name: suite.file, tests: own.length, failures, errors: 0, time };
    return own.length === 0 ? [] : element("testsuite", totals, own.flatMap(testCase));
  });
  const { failed, brokenFiles, milliseconds } = summary;
  const totals = {
    tests: tests.length + brokenFiles,
    failures: failed,
    errors: brokenFiles,
    time: milliseconds / 1000,
  };
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...element("testsuites", totals, inner), ""].join("\n");
}
