import Papa from "papaparse";
import { expect, test } from "vitest";
import { fit } from "../../core/fit.ts";
import { tableOf } from "../../core/testing/tables.ts";
import { scoreFile } from "./score-file.ts";

// The control gives 0, A gives 5 and costs 6, and B gives 3 and costs 1 in the north, but gives −1 in the south.
const experiment = tableOf(600, (row) => {
  const [treatment, region] = [["none", "A", "B"][row % 3], row % 2 ? "North" : "South"];
  return {
    region,
    member: +(row % 5 === 0),
    treatment,
    response: { none: 0, A: 5, B: region === "North" ? 3 : -1 }[treatment],
  };
});
const model = fit(experiment, {
  control: "none",
  costs: { A: 6, B: 1 },
  method: "cts",
  ntree: 5,
  mtry: 2,
  minSplit: 5,
});

async function score(text) {
  const findings = { format: {}, notes: [] };
  const { csv, advised } = await scoreFile(model, new TextEncoder().encode(text), {}, findings);
  return {
    rows: Papa.parse(csv.join(""), { skipEmptyLines: true }).data,
    advised,
    notes: findings.notes.map((note) => note.text).join("\n"),
  };
}

test("columns are matched by name, rows keep their order, and the advice is net of costs", async () => {
  const { rows, advised } = await score("id;Member;size; REGION\n007;Y;-1,5;south\n003;Y;;NORTH\n");
  expect(rows).toEqual([
    [
      "id",
      "Member",
      "size",
      "REGION",
      "predicted response: none",
      "predicted response: A",
      "predicted response: B",
      "advice",
      "gain over none",
    ],
    ["007", "Y", "-1.5", "south", "0", "5", "-1", "none", "0"],
    ["003", "Y", "", "NORTH", "0", "5", "3", "B", "2"],
  ]);
  expect(advised).toEqual([1, 0, 1]);
});

test("odd names are kept, and a spreadsheet runs nothing", async () => {
  const { rows } = await score(
    "__proto__,2024,<b>x</b>,advice,region,member\n=1+1,5,@a,old,North,1\nb,6,c,old,South,0\n",
  );
  expect(rows[0]).toEqual(expect.arrayContaining(["advice", "new advice"]));
  expect([rows[0].slice(0, 3), rows[1].slice(0, 3)]).toEqual([
    ["__proto__", "2024", "<b>x</b>"],
    ["'=1+1", "5", "'@a"],
  ]);
});

test("a long file keeps its order from block to block", async () => {
  const lines = Array.from({ length: 50_000 }, (_, row) => `${row},${row % 7 ? "South" : "North"},0`);
  const { rows } = await score(["n,region,member", ...lines].join("\n"));
  expect(rows.slice(1).map((cells) => `${cells[0]} ${cells[6]}`)).toEqual(
    lines.map((_, row) => `${row} ${row % 7 ? "none" : "B"}`),
  );
});

test("what does not fit the model is named", async () => {
  await expect(score("region,age\nNorth,3\n")).rejects.toThrow('lacks "member"');
  await expect(score("region,member\nNorth,gold\n")).rejects.toThrow(
    'needs numbers in "member", but the file has "gold"',
  );
  expect((await score("region,member\nEast,1\n")).notes).toContain('never had "East" (1 person)');
});

test("a model with intervals says whose advice is clear", async () => {
  // A adds 5 in the north. In the south it adds 1, which is what it costs.
  const noisy = tableOf(800, (row) => {
    const [isTreated, isNorth] = [row % 2, (row >> 1) % 2];
    const response = isTreated * (isNorth ? 5 : 1) + [-1, 1][(row >> 2) % 2];
    return { region: isNorth ? "North" : "South", treatment: isTreated ? "A" : "none", response };
  });
  const unsure = fit(noisy, { control: "none", costs: { A: 1 }, method: "bart", intervals: true });
  const { csv } = await scoreFile(
    unsure,
    new TextEncoder().encode("id,region\n1,North\n2,South\n"),
    {},
    { format: {}, notes: [] },
  );
  const rows = Papa.parse(csv.join(""), { header: true, skipEmptyLines: true }).data;
  expect(rows.map((row) => row["advice is clear"])).toEqual(["yes", "no"]);
  for (const [at, truth] of [5, 1].entries()) {
    expect(+rows[at]["uplift low: A"]).toBeLessThan(truth);
    expect(+rows[at]["uplift high: A"]).toBeGreaterThan(truth);
  }
});
