import * as v from "valibot";
import { extent } from "../arrays.ts";
import { checkValue, show, wholeBetween, withDefaults } from "../checks.ts";
import { type Forest, forestOf, growTrees, predictForest } from "../forest/algorithm.ts";
import { growerFor } from "../forest/grower.ts";
import type { ForestMethod, ForestSettings } from "../forest/settings.ts";
import { tuneMinSplit } from "../forest/tune.ts";
import { defaultSettings, growingRows } from "../forest/variants.ts";
import type { Experiment } from "../table/experiment.ts";
import { largestArm } from "../table/outcomes.ts";
import type { Description, Method, MethodOptions } from "./method.ts";
import {
  FINITE,
  finiteNumbers,
  listOf,
  NOT_NEGATIVE,
  objectiveSchema,
  type Schema,
  type ModelSize,
  treesSchema,
  whole,
} from "./schemas.ts";

export const ucts: Method = forestMethod("ucts", {
  label: "UCTS",
  note: "Checks groups on other people",
  title: "Unbiased contextual treatment selection",
});
export const cts: Method = forestMethod("cts", {
  label: "CTS",
  note: "Checks groups on the same people",
  title: "Contextual treatment selection",
});

/** A variant of forest/algorithm.ts as a method. Its settings are options of `fit` itself. */
function forestMethod(method: ForestMethod, description: Description): Method<object, { forest: Forest }> {
  return {
    description,
    checks: () => ({}),
    fit(task, options) {
      const settings = settingsOf(method, options, task.experiment.features.length);
      if (options.minSplit === "auto")
        settings.minSplit = tuneMinSplit({ ...task, onProgress: undefined }, settings);
      const grower = growerFor(task.experiment, settings, task.objective);
      const trees = Array.from(growTrees(grower, settings), (tree, index) => {
        task.onProgress?.(index / settings.ntree);
        return tree;
      });
      const forest = forestOf(grower, trees);
      return { settings, warnings: warningsOn(task.experiment, settings, forest), engine: { forest } };
    },
    predict: ({ forest }, columns) => ({ ...predictForest(forest, columns), tieGap: forest.tieGap }),
    schema,
  };
}

function settingsOf(method: ForestMethod, options: MethodOptions, featureCount: number): ForestSettings {
  if (Object.keys(options.learner ?? {}).length > 0) {
    throw new Error(
      `learner is for the methods other than UCTS and CTS. Give ${show(method)} its settings as options of fit.`,
    );
  }
  const minSplit = options.minSplit === "auto" ? undefined : options.minSplit;
  const settings = withDefaults(defaultSettings(method, featureCount), { ...options, method, minSplit });
  checkValue("mtry", settings.mtry, wholeBetween(1, featureCount));
  if (method === "ucts" && settings.leaves === "inherited") {
    throw new Error('leaves: "inherited" is for method "cts" only. With "ucts", leaves must be "mean".');
  }
  return settings;
}

function warningsOn(experiment: Experiment, settings: ForestSettings, { trees, shared }: Forest): string[] {
  const warnings: string[] = [];
  const [low, high] = extent(experiment.response);
  if (low !== high && trees.every((tree) => tree.left[0] === 0))
    warnings.push(noSplitWarning(largestArm(experiment), settings));
  if (settings.centre && !shared)
    warnings.push("centre changed nothing: the features explain too little of the response for it to help.");
  return warnings;
}

function noSplitWarning(armSize: number, settings: ForestSettings): string {
  const most = growingRows(armSize, settings);
  return settings.minSplit > most
    ? `No tree could split: minSplit is ${settings.minSplit}, but a tree grows on at most ${most} rows of an arm. ` +
        `Lower minSplit to ${most} or less.`
    : "No tree could split: no feature offers an allowed split. Add features that vary, or lower alpha.";
}

function schema(shape: ModelSize): Schema {
  const model = v.object({
    constant: FINITE,
    heights: listOf(finiteNumbers(), shape.features),
    bend: FINITE,
    tilt: FINITE,
    lift: FINITE,
    range: listOf(FINITE, 2),
  });
  const shared = v.object({
    groupings: listOf(v.object({ size: whole(1), highs: v.optional(finiteNumbers()) }), shape.features),
    models: v.pipe(v.array(model), v.nonEmpty()),
  });
  return v.object({
    forest: v.object({
      trees: treesSchema(shape, shape.arms),
      objective: objectiveSchema(shape),
      offset: FINITE,
      tieGap: NOT_NEGATIVE,
      shared: v.optional(shared),
    }),
  });
}
