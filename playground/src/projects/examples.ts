import type { Project } from "./project.ts";

const texts = import.meta.glob<string>(
  ["../../programs/*.mux", "../../../examples/*.{mux,in}", "../../../examples/routes/*.mux"],
  {
    query: "?raw",
    import: "default",
    eager: true,
  },
);

export interface Example {
  /** Names its draft in storage, so it must never change. */
  readonly id: string;
  readonly title: string;
  readonly project: Project;
}

function example(title: string, ...paths: string[]): Example {
  const files = paths.map((path) => ({ name: path.slice(path.lastIndexOf("/") + 1), text: texts[path] }));
  const input = texts[paths[0].replace(/\.mux$/, ".in")] ?? "";
  return { id: paths[0].replace(/^[./]+(examples\/)?|\.mux$/g, ""), title, project: { files, input, args: "" } };
}

const own = (name: string): string => `../../programs/${name}.mux`;
const shared = (name: string): string => `../../../examples/${name}.mux`;

export const EXAMPLES: readonly Example[] = [
  example("Mandelbrot set", own("mandelbrot")),
  example("Hello, world", own("hello")),
  example("Errors that teach", own("mistakes")),
  example("Benchmarks", own("benchmarks")),
  example("Threads", own("threads")),
  example("Calculator", shared("calculator")),
  example("Word counts", shared("word_counts")),
  example("Dice", shared("dice")),
  example("Planets", shared("nbody")),
  example("Sudoku solver", shared("sudoku")),
  example("CSV report", shared("csv_report")),
  example("Routes, in modules", shared("routes/main"), shared("routes/network"), shared("routes/search")),
];
