import { type Simd, startSimd } from "../../../simd.ts";
import { SIMD_KERNEL_BASE64 } from "./simd.generated.ts";

export const VECTOR_BYTES = 16;
export const LANES = 4;
export const RANKS_IN_A_VECTOR = 8;
/** The numbers in a record of kernel/screen/bounds.ts. */
export const RECORD_LENGTH = 5 * LANES;
/** The numbers in a cut of kernel/screen/cuts.ts. */
export const CUT_LENGTH = 5;
/** The kernel sorts a bin of up to this many rows. */
export const MOST_SORTED_ROWS = 256;
/** The kernel takes this many rows at a time, and so reads past a node's last. */
const BATCH_ROWS = 8;
const CACHE_LINE_BYTES = 64;

export type ScreenShape = { rowCount: number; armCount: number; featureCount: number; mostBins: number };

type ArrayType =
  | Uint8ArrayConstructor
  | Int16ArrayConstructor
  | Int32ArrayConstructor
  | Float32ArrayConstructor
  | Float64ArrayConstructor;

const ARRAY_TYPES = {
  /**
   * Three copies of the planes of kernel/screen/memory.ts. The first has every training row. The other two
   * have the tree's rows in the order of `rows`: a split moves them from one to the other.
   */
  table: Int16Array,
  arms: Uint8Array,
  rows: Int32Array,
  /** For each node, its split in ranks, and for each held row, the node that it has reached. */
  cuts: Int32Array,
  nodeOfRow: Int32Array,
  /** For each row of a node: 1 if it goes left, where it goes, and what it adds to a histogram. */
  sides: Uint8Array,
  targets: Int32Array,
  addends: Int32Array,
  /** For each arm of a node: its first row, its estimate, and its count and sum. */
  armStarts: Int32Array,
  estimates: Float64Array,
  totals: Float64Array,
  /** The places of the drawn features, how ranks become bins, a batch's cells, and one arm's histograms. */
  drawn: Int32Array,
  scales: Int16Array,
  cellsOfRows: Int16Array,
  histograms: Int32Array,
  /** For each sweep: which drawn feature, −1 if missing values go left, its bins' bounds, and the highest. */
  sweeps: Int32Array,
  missingLeft: Int32Array,
  records: Float32Array,
  highest: Float32Array,
  /** For each bin of one feature: the totals from bin 1 up to it, and its lowest and highest rank. */
  binTotals: Float64Array,
  rankRanges: Int16Array,
  /** That feature's bins as linked lists of rows, one bin's rows, and the keys that sort them. */
  firstInBin: Int32Array,
  nextInBin: Int32Array,
  listed: Int32Array,
  keys: Int32Array,
} satisfies Record<string, ArrayType>;

type ArrayName = keyof typeof ARRAY_TYPES;

/** The kernel's functions and arrays. */
export type ScreenMemory = { [Name in ArrayName]: (typeof ARRAY_TYPES)[Name]["prototype"] } & {
  run: Simd["run"];
  planeCount: number;
  planeBytes: number;
};

/** Nothing where WebAssembly SIMD, or this much memory, cannot be had. */
export function screenMemory(shape: ScreenShape): ScreenMemory | undefined {
  const { rowCount, armCount, featureCount, mostBins } = shape;
  const planeCount = 1 + Math.ceil(featureCount / RANKS_IN_A_VECTOR);
  const planeBytes = (rowCount + BATCH_ROWS) * VECTOR_BYTES;
  const groups = Math.ceil((2 * featureCount) / LANES);
  const lengths: Record<ArrayName, number> = {
    table: (3 * planeCount * planeBytes) / 2,
    arms: rowCount,
    rows: rowCount,
    cuts: CUT_LENGTH * 2 * rowCount,
    nodeOfRow: rowCount,
    sides: rowCount,
    targets: rowCount,
    addends: LANES * (rowCount + BATCH_ROWS),
    armStarts: armCount + 1,
    estimates: armCount,
    totals: 2 * armCount,
    drawn: featureCount,
    scales: 3 * RANKS_IN_A_VECTOR * planeCount,
    cellsOfRows: RANKS_IN_A_VECTOR * BATCH_ROWS,
    histograms: LANES * featureCount * mostBins,
    sweeps: LANES * groups,
    missingLeft: LANES * groups,
    records: RECORD_LENGTH * groups * mostBins,
    highest: LANES * groups,
    binTotals: 2 * armCount * mostBins,
    rankRanges: 2 * mostBins,
    firstInBin: mostBins,
    nextInBin: rowCount,
    listed: rowCount,
    keys: 2 * MOST_SORTED_ROWS + LANES,
  };
  let used = 0;
  const layout = (Object.keys(lengths) as ArrayName[]).map((name) => {
    const at = used;
    used +=
      Math.ceil((lengths[name] * ARRAY_TYPES[name].BYTES_PER_ELEMENT) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    return { name, at };
  });
  const simd = startSimd(SIMD_KERNEL_BASE64, used);
  if (!simd) return undefined;
  const { run, globals, buffer } = simd;
  for (const [name, value] of Object.entries({ armCount, planeCount, planeBytes }))
    globals[name].value = value;
  for (const { name, at } of layout) globals[name].value = at;
  const arrays = layout.map(({ name, at }) => [name, new ARRAY_TYPES[name](buffer, at, lengths[name])]);
  return { ...Object.fromEntries(arrays), run, planeCount, planeBytes };
}
