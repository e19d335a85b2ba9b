import fc from "fast-check";
import { expect, test } from "vitest";
import { dab, drawingText, drawnScenario, paintOf, plainDrawing, readDrawing } from "./drawing.ts";
import { expectedResponse } from "../../../core/scenarios/sample.ts";

test("any drawing comes back from its text, which needs no escaping in a link", () => {
  const cells = fc.uint8Array({ minLength: 400, maxLength: 400, max: 11 });
  const property = fc.property(cells, (drawing) => {
    const text = drawingText(drawing);
    expect(readDrawing(text)).toEqual(drawing);
    expect(encodeURIComponent(text)).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("a link of format 1 keeps its meaning", () => {
  // The bottom half is T1 by 0.5. The top is T3 by 3, but for its last cell, which is T2 by 1.5.
  const scenario = drawnScenario(readDrawing("1-a200i199e"));
  const places = [Float64Array.of(50, 10, 99), Float64Array.of(49, 51, 99)];
  expect(scenario.arms).toEqual(["T1", "T2", "T3"]);
  expect(expectedResponse(scenario, places, {}).map((means) => [...means])).toEqual([
    [10.5, 10, 10],
    [10, 10, 11.5],
    [10, 13, 10],
  ]);
});

test.each([
  "",
  "1-",
  "1-a399",
  "1-a401",
  "2-a400",
  "1-z400",
  "1-a0a400",
  "1-a99999999999",
  `1-${"a999".repeat(9999)}`,
])("text %# is refused", (text) => expect(readDrawing(text)).toBeUndefined());

test("a dab paints a disc, and stays on the map at its edge", () => {
  const painted = (drawing) => [...drawing.keys()].filter((cell) => drawing[cell] !== 0);
  expect(painted(dab(plainDrawing(0), 0.125, 0.125, 1, paintOf(1, 0)))).toEqual([22, 41, 42, 43, 62]);
  expect(painted(dab(plainDrawing(0), 1, 1, 1, paintOf(1, 0)))).toEqual([379, 398, 399]);
});
