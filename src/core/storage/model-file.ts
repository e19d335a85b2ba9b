import * as v from "valibot";
import { checkBytes } from "../bytes.ts";
import { isRecord } from "../checks.ts";
import { METHOD_NAMES } from "../methods/descriptions.ts";
import { FORMS } from "../methods/forms.ts";
import { type Model, predictColumns, predictingOf } from "../methods/model.ts";
import { FINITE, NOT_NEGATIVE, type Schema, whole } from "../methods/schemas.ts";
import { RULE_DEPTH } from "../methods/simple-rule.ts";
import { damagedModel, pack, unpackContent } from "./container.ts";

const NAMES = v.pipe(
  v.array(v.string()),
  v.check((names) => new Set(names).size === names.length),
);

const KEPT = v.object({
  agreement: v.pipe(v.number(), v.minValue(0), v.maxValue(1)),
  share: v.optional(v.object({ value: FINITE, low: v.number(), high: v.number() })),
});

const OUTLINE = v.object({
  arms: v.pipe(NAMES, v.minLength(2), v.maxLength(255)),
  settings: v.object({
    method: v.picklist([...METHOD_NAMES, "distilled"]),
    seed: FINITE,
    treatment: v.string(),
    response: v.string(),
    control: v.string(),
    goal: v.picklist(["max", "min"]),
    costs: v.custom((costs) => isRecord(costs) && Object.values(costs).every(Number.isFinite)),
    features: v.pipe(NAMES, v.nonEmpty()),
  }),
  rowsLeftOut: whole(0),
  warnings: v.array(v.string()),
  members: v.optional(v.array(v.object({ method: v.string(), label: v.string(), weight: NOT_NEGATIVE }))),
  kept: v.optional(v.object({ small: KEPT, rule: KEPT })),
  engine: v.object({
    features: v.array(
      v.object({ name: v.string(), levels: v.optional(NAMES), form: v.optional(v.picklist(FORMS)) }),
    ),
  }),
});

/** A model as the bytes of a file that `loadModel` and the page can open. */
export function saveModel(model: Model): Uint8Array {
  if (!v.is(OUTLINE, model)) throw new Error("model must be a result of fit or of loadModel.");
  return pack(model);
}

/** The model that `saveModel` wrote. A damaged file is refused. */
export function loadModel(bytes: Uint8Array): Model {
  checkBytes(bytes);
  const model = checked(unpackContent(bytes), "");
  if (model.rule !== undefined) check(ruleSchema(model), model.rule, "rule.");
  if (model.small !== undefined) {
    const { arms, settings } = checked(model.small, "small.");
    if (JSON.stringify([arms, settings.features]) !== JSON.stringify([model.arms, model.settings.features]))
      throw damagedModel("its parts do not fit together");
  }
  return model;
}

function checked(content: unknown, prefix: string): Model {
  check(OUTLINE, content, prefix);
  const model = content as Model;
  const { arms, settings, engine } = model;
  const shape = { arms: arms.length, features: engine.features.length };
  check(predictingOf(settings.method).schema(shape, settings.method), engine, `${prefix}engine.`);
  if (!agreesWithItself(model)) throw damagedModel("its parts do not fit together");
  return model;
}

function ruleSchema({ arms, engine }: Model): Schema {
  const question = v.union(
    engine.features.map(({ levels }, at) => {
      const feature = v.literal(at);
      return levels
        ? v.strictObject({ feature, levels: v.pipe(v.array(whole(0, levels.length - 1)), v.nonEmpty()) })
        : v.strictObject({ feature, atMost: FINITE });
    }),
  );
  const leaf = v.strictObject({ arm: whole(0, arms.length - 1) });
  let rule: Schema = leaf;
  for (let depth = 0; depth < RULE_DEPTH; depth++)
    rule = v.union([leaf, v.strictObject({ question, yes: rule, no: rule })]);
  return rule;
}

function check(schema: Schema, value: unknown, prefix: string): void {
  const { issues } = v.safeParse(schema, value, { abortEarly: true });
  if (issues) throw damagedModel(`${prefix}${v.getDotPath(issues[0]) ?? "content"} is not valid`);
}

/** The settings describe the engine, and the engine gives a number for each arm. */
function agreesWithItself(model: Model): boolean {
  const { arms, settings, engine } = model;
  const names = engine.features.map(({ name }) => name);
  if (JSON.stringify(names) !== JSON.stringify(settings.features) || settings.control !== arms[0])
    return false;
  if (!Object.keys(settings.costs).every((arm) => arms.includes(arm))) return false;
  const columns = names.map(() => Float64Array.of(NaN, 0));
  try {
    const { response } = predictColumns(model, columns);
    return response.length === arms.length && response.every((values) => values.every(Number.isFinite));
  } catch {
    return false;
  }
}
