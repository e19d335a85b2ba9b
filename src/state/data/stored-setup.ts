import * as v from "valibot";
import { OTHER_METHODS } from "../../core/methods/descriptions.ts";

const STORED_SETUP = v.object({
  version: v.literal(1),
  id: v.string(),
  name: v.string(),
  isSimulated: v.boolean(),
  options: v.object({
    separator: v.optional(v.string()),
    decimal: v.optional(v.picklist([".", ","])),
    encoding: v.optional(v.string()),
    headerRow: v.optional(v.number()),
    sheet: v.optional(v.union([v.string(), v.number()])),
  }),
  kinds: v.array(v.tuple([v.string(), v.picklist(["number", "date", "yes/no", "text"])])),
  choices: v.object({
    treatment: v.optional(v.string()),
    response: v.optional(v.string()),
    control: v.optional(v.string()),
    goal: v.optional(v.picklist(["max", "min"])),
    costs: v.optional(v.array(v.tuple([v.string(), v.number()]))),
    features: v.optional(v.array(v.tuple([v.string(), v.boolean()]))),
  }),
  rivals: v.array(v.picklist(OTHER_METHODS)),
});

/** All that the user has said about a file, as the browser keeps it. */
export type StoredSetup = v.InferOutput<typeof STORED_SETUP>;

export function readStoredSetup(stored: unknown): StoredSetup | undefined {
  const { success, output } = v.safeParse(STORED_SETUP, stored);
  return success ? output : undefined;
}
