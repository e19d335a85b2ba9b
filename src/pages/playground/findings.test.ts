import { expect, test } from "vitest";
import { simulationOf } from "../../state/playground/simulation-spec.ts";
import { DEFAULTS } from "../../state/settings/setting-table.ts";
import { findingOf } from "./findings.ts";

// Of 100 people a treatment, a UCTS tree grows on 50 and a CTS tree on all.
test.each([
  [{ minSplit: 60 }, "No UCTS tree", "“Smallest group (min_split)” to 50 or less"],
  [{ minSplit: 120 }, "No tree", "“Smallest group (min_split)” to 50 or less"],
  [
    { linked: false, minSplit: 20, ctsMinSplit: 120 },
    "No CTS tree",
    "“CTS smallest group (min_split)” to 100 or less",
  ],
  [
    { linked: false, minSplit: 120, ctsMinSplit: 120 },
    "No tree",
    "“CTS smallest group (min_split)” to 100 or less and “Smallest group (min_split)” to 50 or less",
  ],
])("with %o, the page names the slider that lets the trees split", (change, whose, sliders) => {
  const settings = { ...DEFAULTS, perArm: 100, ...change };
  expect(findingOf({ simulation: simulationOf(settings) }, settings.linked)).toEqual({
    claim: `${whose} could split, so it gives everyone the same advice.`,
    detail: `Lower ${sliders}, or raise “People per treatment”.`,
  });
});
