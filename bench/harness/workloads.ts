export interface Workload {
  /** The base name of its source in each language's folder. */
  readonly name: string;
  /** The input that takes C a few tenths of a second. */
  readonly size: number;
  /** An input small enough for a test. */
  readonly tinySize: number;
}

export const WORKLOADS: readonly Workload[] = [
  { name: "nbody", size: 3_000_000, tinySize: 100 },
  { name: "spectral_norm", size: 1_800, tinySize: 20 },
  { name: "fannkuch", size: 10, tinySize: 6 },
  { name: "binary_trees", size: 16, tinySize: 8 },
  { name: "matrix_product", size: 240, tinySize: 7 },
  { name: "sieve", size: 1_500_000, tinySize: 500 },
  { name: "edit_distance", size: 1_000, tinySize: 12 },
  { name: "sort_objects", size: 120_000, tinySize: 500 },
  { name: "interpreter", size: 50_000, tinySize: 30 },
  { name: "persistent_tree", size: 100_000, tinySize: 3_000 },
  { name: "word_counts", size: 25_000, tinySize: 50 },
  { name: "shortest_paths", size: 30_000, tinySize: 200 },
  { name: "closure_pipeline", size: 60_000, tinySize: 40 },
  { name: "string_building", size: 18_000, tinySize: 12 },
];
