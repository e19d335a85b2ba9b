import { isForestMethod } from "../forest/variants.ts";
import { type MethodName, METHODS, type OtherMethod } from "./catalogue.ts";
import type { Description } from "./method.ts";

// The site's build replaces this module with its values (see vite.config.ts), so a page that lists methods loads none.

export const METHOD_DESCRIPTIONS = Object.fromEntries(
  Object.entries(METHODS).map(([name, { description }]) => [name, description]),
) as Record<MethodName, Description>;

export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

export const OTHER_METHODS = METHOD_NAMES.filter((name) => !isForestMethod(name)) as OtherMethod[];
