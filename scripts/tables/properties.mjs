// The Unicode properties and case folding of std.regex, read from the regular expressions of the Node that runs this.
import propertyAliases from "unicode-property-aliases";
import valueAliases from "unicode-property-value-aliases";
import { codesOf, SCALARS, setOf, symmetricDifference } from "./code-points.mjs";
import { packedTable, packRows, wrapped } from "./format.mjs";

const loose = (name) => name.toLowerCase().replaceAll("_", "");

function isKnown(property) {
  try {
    return Boolean(new RegExp(`\\p{${property}}`, "u"));
  } catch {
    return false;
  }
}

const namesOf = (name, aliases) => [name, ...[...aliases.keys()].filter((alias) => aliases.get(alias) === name)];

function valuesOf(property, prefix) {
  const aliases = valueAliases.get(property);
  return [...new Set(aliases.values())].map((value) => ({
    query: `${property}=${value}`,
    names: namesOf(value, aliases).map((name) => prefix + loose(name)),
  }));
}

function properties() {
  const binary = [...valueAliases.keys()].map((query) => ({
    query,
    names: namesOf(query, propertyAliases).map(loose),
  }));
  const all = [...valuesOf("General_Category", "gc:"), ...valuesOf("Script", "sc:"), ...binary];
  return [...all, ...valuesOf("Script_Extensions", "scx:")].filter(({ query }) => isKnown(query));
}

/** Most properties are nearly another, so each is written as its difference from the earlier one that is nearest. */
function propertyRecords() {
  const written = [{ names: [""], set: [] }];
  return properties().map(({ query, names }) => {
    const set = setOf(`\\p{${query}}`);
    const candidates = written.filter((base) => base.set.length < 2 * set.length || base.names[0] === "");
    const [nearest] = candidates
      .map((base) => `${base.names[0]}#${packRows(symmetricDifference(set, base.set), 1)}`)
      .sort((a, b) => a.length - b.length);
    written.push({ names, set });
    return `,${[...new Set(names)].join(",")},#${wrapped(nearest)}#`;
  });
}

/** Each character that has other cases, and the next of them, round and round. */
function caseOrbits() {
  const cased = SCALARS.map((code) => String.fromCodePoint(code))
    .filter((char) => /[\p{Cased}\p{Changes_When_Casemapped}]/u.test(char))
    .join("");
  return [...cased].flatMap((char) => {
    const orbit = codesOf(cased.match(new RegExp(char, "giu")).join(""));
    const code = char.codePointAt(0);
    return orbit.length > 1 ? [code, orbit[(orbit.indexOf(code) + 1) % orbit.length]] : [];
  });
}

export function propertyTables() {
  return `// Unicode ${process.versions.unicode}.

${packedTable("WORD", setOf("[\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}]"))}

${packedTable("DIGIT", setOf("\\p{Nd}"))}

${packedTable("SPACE", setOf("\\p{White_Space}"))}

// Rows of a code point and the next one that is the same but for case, under simple case folding.
${packedTable("CASE_ORBITS", caseOrbits(), 2)}

// Records of \`,NAME,ALIAS,#BASE#SET#\`. The property has the code points that are in its set or its base, but not both.
const string PROPERTIES = "
${propertyRecords().join("\n")}"
`;
}

/** In a file of its own, so that a program which asks only for letters does not parse the rest. */
export function letterTable() {
  return `// Unicode ${process.versions.unicode}.

${packedTable("LETTERS", setOf("\\p{Alphabetic}"))}
`;
}
