/** An experiment with every kind of column under awkward names, and awkward people to score with its models. */

import Papa from "papaparse";
import { BY_LEVELS } from "../../forest/tree.ts";
import { readTable } from "../../index.ts";
import { Random } from "../../random.ts";
import { tableOf } from "../../testing/tables.ts";

export const ARMS = ["none", "it's 10% \\", '"; -- /* ${x}'];
export const NAMES = {
  amount: 'a "b" `c` \\',
  visits: "select",
  price: "price -- */ $",
  region: "région.d'été",
  code: "x0",
  member: "person",
  joined: "v1",
  seen: "last\nseen",
};

const LABELS = [
  "north",
  "O'Hare",
  "back\\",
  "\\'); --",
  "/* c",
  '"q"',
  "${env:HOME}",
  "東京 🙂",
  "%_",
  ":v $1 ?",
];
const STRANGERS = [
  "North",
  " north",
  "north ",
  "NA",
  "null",
  "new",
  "",
  " ",
  "\t\n",
  "\u00a0\ufeff",
  "\u200b",
  null,
];
const CODES = ["01", "02", "10", "007"];
const EXTREMES = [null, NaN, 0, -0, 5e-324, -1e-300, 1e300, Number.MAX_VALUE, -Number.MAX_VALUE];

const DAY_ZERO = Date.UTC(1899, 11, 30);
const timeOf = (day) =>
  new Date(DAY_ZERO + 1000 * Math.round(day * 86_400)).toISOString().slice(0, 19).replace("T", " ");
const anyOf = (random, values) => values[random.below(values.length)];

function readRows(rows, options) {
  return readTable(new TextEncoder().encode(Papa.unparse(rows)), options).table;
}

/** As the reader gives it, from a file with dates, yes and no, currency signs and gaps. Every column matters. */
export function awkwardExperiment(rowCount) {
  const random = new Random(1, "rows");
  const rows = Array.from({ length: rowCount }, (_, row) => {
    const gappy = (value) => (random.uniform() < 0.1 ? "" : value);
    const [amount, visits, price] = [random.normal(), random.below(8), random.below(4000) / 100];
    const [region, code, member] = [random.below(LABELS.length), random.below(CODES.length), random.below(2)];
    const [joined, seen] = [random.below(60), 60 * random.uniform()];
    const effects = [
      0,
      amount + (region % 2) + member + (joined > 30) - 1.5,
      visits / 4 + price / 20 + (code % 2) + (seen > 10) + (region % 3 === 0) - 3.5,
    ];
    return {
      [NAMES.amount]: gappy(amount),
      [NAMES.visits]: visits,
      [NAMES.price]: gappy(`$${price.toFixed(2)}`),
      [NAMES.region]: gappy(LABELS[region]),
      [NAMES.code]: gappy(CODES[code]),
      [NAMES.member]: gappy(member ? "Yes" : "No"),
      [NAMES.joined]: gappy(timeOf(45_350 + joined).slice(0, 10)),
      seen: gappy(timeOf(45_350 + seen)),
      treatment: ARMS[row % 3],
      response: 3 * amount + visits + effects[row % 3] + 0.3 * random.normal(),
    };
  });
  // The reader would tidy this name.
  const { seen, ...others } = readRows(rows);
  return { ...others, [NAMES.seen]: seen };
}

/** The thresholds on one feature, wherever in a model they are. */
function thresholdsIn(part, feature) {
  if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) return [];
  if ("atMost" in part) return part.feature === feature ? [part.atMost] : [];
  if (part.groupings) return [...(part.groupings[feature].highs ?? [])];
  if (!part.threshold) return Object.values(part).flatMap((each) => thresholdsIn(each, feature));
  return [...part.threshold].filter(
    (_, node) => part.left[node] > 0 && part.feature[node] === feature && !(part.flags[node] & BY_LEVELS),
  );
}

/** The double that is `steps` doubles further from zero. */
function beside(value, steps) {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  if (value !== 0) bits[0] += BigInt(steps);
  return new Float64Array(bits.buffer)[0];
}

/** The types that a warehouse might give the columns. */
export const TYPINGS = {
  native: ["DOUBLE", "INTEGER", "DECIMAL(12,3)", "VARCHAR", "VARCHAR", "BOOLEAN", "DATE", "TIMESTAMP"],
  other: ["DOUBLE", "BIGINT", "FLOAT", "VARCHAR", "INTEGER", "VARCHAR", "VARCHAR", "TIMESTAMPTZ"],
  numbers: ["DOUBLE", "SMALLINT", "DOUBLE", "VARCHAR", "DOUBLE", "INTEGER", "DOUBLE", "DOUBLE"],
};

/** The same people twice: as `columns` for an engine, and as a `table` for `predict`. Many lie on a threshold. */
export function awkwardPeople(models, rowCount, typing = TYPINGS.native) {
  const types = Object.fromEntries(Object.keys(NAMES).map((key, at) => [key, typing[at]]));
  const cuts = Object.fromEntries(
    Object.entries(NAMES).map(([key, name]) => [
      key,
      models
        .flatMap((model) => thresholdsIn(model, model.settings.features.indexOf(name)))
        .filter((value) => Math.abs(value) < 1e6),
    ]),
  );
  const values = tableOf(rowCount, (_, random) => {
    const near = (key, usual) => (cuts[key].length > 0 && random.below(2) ? anyOf(random, cuts[key]) : usual);
    const gappy = (value) => (random.below(10) === 0 ? null : value);
    const price = near("price", random.below(4000) / 100);
    return {
      amount: random.below(6)
        ? beside(near("amount", 2 * random.normal()), random.below(3) - 1)
        : anyOf(random, EXTREMES),
      visits: gappy(random.below(12) - 2),
      price: gappy(types.price === "FLOAT" ? Math.fround(price) : Number(price.toFixed(3))),
      region: anyOf(random, random.below(4) ? LABELS : STRANGERS),
      code: gappy(anyOf(random, [...CODES, "1", "99"])),
      member: gappy(random.below(2)),
      joined: gappy(Math.round(near("joined", 45_340 + random.below(80)))),
      seen: gappy(Math.round(86_400 * near("seen", 45_340 + 80 * random.uniform())) / 86_400),
    };
  });
  if (types.code !== "VARCHAR") values.code = values.code.map((code) => code && Number(code));

  const written = (key, value, row) => {
    const type = types[key];
    if (key === "member" && type === "VARCHAR")
      return (value ? ["yes", "TRUE", " Y"] : ["No", "f", "0"])[row % 3];
    if (key === "joined" && type !== "DOUBLE") return timeOf(value).slice(0, 10);
    if (type.startsWith("TIMESTAMP")) return timeOf(value) + (type === "TIMESTAMPTZ" ? "+00" : "");
    return String(value);
  };
  const columns = Object.entries(NAMES).map(([key, name]) => ({
    name,
    type: types[key],
    cells: values[key].map((value, row) => (value === null ? null : written(key, value, row))),
  }));
  return {
    columns: [{ name: "id", type: "INTEGER", cells: values.amount.map((_, row) => String(row)) }, ...columns],
    table: Object.fromEntries(Object.entries(NAMES).map(([key, name]) => [name, values[key]])),
  };
}
