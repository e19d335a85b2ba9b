import * as v from "valibot";
import { METHOD_NAMES, OTHER_METHODS } from "../../core/methods/descriptions.ts";

const COLUMN_OR_NONE = v.optional(v.nullable(v.string()));
const NUMBER_BY_ARM = v.optional(v.array(v.tuple([v.string(), v.number()])));

export const SETUP_VERSION = 2;

const STORED_SETUP = v.object({
  // Version 2 only added choices, so version 1 reads as one in which they are left to be guessed.
  version: v.pipe(
    v.picklist([1, SETUP_VERSION]),
    v.transform(() => SETUP_VERSION),
  ),
  id: v.string(),
  name: v.string(),
  isSimulated: v.boolean(),
  options: v.object({
    separator: v.optional(v.string()),
    decimal: v.optional(v.picklist([".", ","])),
    encoding: v.optional(v.string()),
    headerRow: v.optional(v.number()),
    dayFirst: v.optional(v.boolean()),
    missing: v.optional(v.array(v.number())),
    sheet: v.optional(v.union([v.string(), v.number()])),
  }),
  kinds: v.array(v.tuple([v.string(), v.picklist(["number", "date", "yes/no", "text"])])),
  choices: v.object({
    treatment: v.optional(v.string()),
    response: v.optional(v.string()),
    control: v.optional(v.string()),
    goal: v.optional(v.picklist(["max", "min"])),
    costs: NUMBER_BY_ARM,
    features: v.optional(v.array(v.tuple([v.string(), v.boolean()]))),
    after: v.optional(v.array(v.string())),
    cluster: COLUMN_OR_NONE,
    strata: v.optional(v.array(v.string())),
    propensity: COLUMN_OR_NONE,
    count: COLUMN_OR_NONE,
    cap: v.optional(v.number()),
    shares: NUMBER_BY_ARM,
  }),
  method: v.optional(v.picklist(METHOD_NAMES)),
  rivals: v.array(v.picklist(OTHER_METHODS)),
});

/** All that the user has said about a file, as the browser keeps it. */
export type StoredSetup = v.InferOutput<typeof STORED_SETUP>;

export function readStoredSetup(stored: unknown): StoredSetup | undefined {
  const { success, output } = v.safeParse(STORED_SETUP, stored);
  return success ? output : undefined;
}
