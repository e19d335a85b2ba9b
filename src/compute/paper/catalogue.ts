import { consistency, leaves } from "./consistency.ts";
import { fifty } from "./fifty.ts";
import { plane, tuning } from "./plane.ts";
import { pricing } from "./pricing.ts";
import type { Study } from "./study.ts";

export const STUDIES: Study[] = [plane, tuning, fifty, pricing, consistency, leaves];

export function studyNamed(name: string): Study {
  const study = STUDIES.find((candidate) => candidate.name === name);
  if (study) return study;
  throw new Error(
    `There is no experiment "${name}". There are ${STUDIES.map((one) => one.name).join(", ")}.`,
  );
}
