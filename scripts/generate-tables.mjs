// Derives the library's numeric and Unicode tables. Run it after changing scripts/tables/, or for a newer Unicode.
import fs from "node:fs";
import { caseTables } from "./tables/case.mjs";
import { cryptoTables } from "./tables/crypto.mjs";
import { decimalTables } from "./tables/decimal.mjs";
import { idnaTables } from "./tables/idna.mjs";
import { mathTables, specialTables } from "./tables/math.mjs";
import { letterTable, propertyTables } from "./tables/properties.mjs";

const files = {
  "core/numeric/math_tables.mux": mathTables,
  "core/numeric/special_tables.mux": specialTables,
  "core/numeric/decimal_tables.mux": decimalTables,
  "core/unicode/case_tables.mux": caseTables,
  "core/unicode/letter_table.mux": letterTable,
  "std/_crypto/tables.mux": cryptoTables,
  "std/_unicode/idna_tables.mux": idnaTables,
  "std/_unicode/property_tables.mux": propertyTables,
};

for (const [name, generate] of Object.entries(files)) {
  const text = `// Written by scripts/generate-tables.mjs. Do not edit.\n${generate()}`;
  fs.writeFileSync(new URL(`../stdlib/${name}`, import.meta.url), text);
}
