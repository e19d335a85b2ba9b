import * as v from "valibot";
import { checkBytes } from "../bytes.ts";
import { isRecord } from "../checks.ts";
import { METHODS } from "../methods/catalogue.ts";
import { METHOD_NAMES } from "../methods/descriptions.ts";
import { type Model, predictColumns } from "../methods/model.ts";
import { FINITE, NOT_NEGATIVE, type Schema, whole } from "../methods/schemas.ts";
import { damagedModel, pack, unpackContent } from "./container.ts";

const NAMES = v.pipe(
  v.array(v.string()),
  v.check((names) => new Set(names).size === names.length),
);

const OUTLINE = v.object({
  arms: v.pipe(NAMES, v.minLength(2), v.maxLength(255)),
  settings: v.object({
    method: v.picklist(METHOD_NAMES),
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
  engine: v.object({ features: v.array(v.object({ name: v.string(), levels: v.optional(NAMES) })) }),
});

/** A model as the bytes of a file that `loadModel` and the page can open. */
export function saveModel(model: Model): Uint8Array {
  if (!v.is(OUTLINE, model)) throw new Error("model must be a result of fit or of loadModel.");
  return pack(model);
}

/** The model that `saveModel` wrote. A damaged file is refused. */
export function loadModel(bytes: Uint8Array): Model {
  checkBytes(bytes);
  const content = unpackContent(bytes);
  check(OUTLINE, content, "");
  const model = content as Model;
  const { arms, settings, engine } = model;
  const shape = { arms: arms.length, features: engine.features.length };
  check(METHODS[settings.method].schema(shape, settings.method), engine, "engine.");
  if (!agreesWithItself(model)) throw damagedModel("its parts do not fit together");
  return model;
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
