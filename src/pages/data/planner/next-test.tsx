import type { ReactElement } from "react";
import type { Review } from "../../../core/analysis/setup/review.ts";
import type { Verdict } from "../../../core/analysis/verdict.ts";
import { plannerLink, settingsAfter } from "./settings.ts";

/** Follows an answer that found no gain. Where a single treatment won, only personalising is left to ask about. */
export function NextTest({ review, verdict }: { review: Review; verdict: Verdict }): ReactElement | null {
  if (verdict !== "nothing-found" && verdict !== "one-for-all") return null;
  const isNothing = verdict === "nothing-found";
  return (
    <p data-screen-only>
      <a href={plannerLink({ ...settingsAfter(review), find: isNothing ? "average" : "gain" })}>
        {isNothing ? "How large a test do I need?" : "How large a test would personalising take?"}
      </a>
    </p>
  );
}
