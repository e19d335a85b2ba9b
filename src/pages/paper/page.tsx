import { type ReactElement, useEffect, useMemo, useState } from "react";
import { plane, type PlaneMethod } from "../../compute/paper/plane.ts";
import { PRICING } from "../../compute/paper/pricing.ts";
import { startRun, stopAllRuns, useFresh, RUNNERS } from "../../state/paper/runs.ts";
import { STORED } from "../../state/paper/stored.ts";
import { useRoute } from "../../state/route.ts";
import { fiftyFindings } from "./findings/fifty.ts";
import { where } from "./findings/finding.ts";
import {
  latestSets,
  smoothnessFindings,
  truthFindings,
  tuningFindings,
  tuningGrid,
  valueFindings,
} from "./findings/plane.ts";
import { byMethod, curveFindings, revenueFindings } from "./findings/pricing.ts";
import { lemmaFindings, theoremFindings } from "./findings/theorem.ts";
import { SET_STRIDE } from "./run-panel.tsx";
import { type Topic, topicOf, VerdictBadge } from "./section.tsx";
import { FiftyFeatures } from "./sections/fifty.tsx";
import { Lemmas } from "./sections/lemmas.tsx";
import { OwnFileSection } from "./sections/own-file.tsx";
import { PricingCurves, Revenue } from "./sections/pricing.tsx";
import { LearnedRules, RuleValues, TrueRule } from "./sections/rules.tsx";
import { Theorem } from "./sections/theorem.tsx";
import { TuningGrid } from "./sections/tuning.tsx";
import { useIsBusy } from "../../state/runner.ts";
import "./paper.css";
import "./figures.css";

const GRID = tuningGrid(STORED.tuning);

const TRUTH = topicOf("Figure 1", "A simple rule to find", truthFindings());
const TUNED = topicOf("Tuning", "Are the paper’s settings the best?", tuningFindings(GRID));
const FIFTY = topicOf("Figure 4", "Do the forests beat separate models?", fiftyFindings(STORED.fifty));
const THEOREM = topicOf(
  "Theorem",
  "Does more data lead to the best rule?",
  theoremFindings(STORED.consistency),
);
const LEMMAS = topicOf(
  "Lemmas",
  "Do the leaves behave as the proof needs?",
  lemmaFindings(STORED.consistency, STORED.leaves),
);

function showSection(id: string | undefined): void {
  const section = id ? document.getElementById(id) : undefined;
  section?.scrollIntoView();
  section?.querySelector("h2")?.focus({ preventScroll: true });
}

function Overview({ topics }: { topics: Topic[] }): ReactElement {
  return (
    <header className="paper-head">
      <div>
        <h1>The paper, reproduced</h1>
        <p>
          Zhao, Fang and Simchi-Levi introduced UCTS in{" "}
          <cite>A Practically Competitive and Provably Consistent Algorithm for Uplift Modeling</cite> (ICDM
          2017, <a href="https://arxiv.org/abs/1709.03683">arXiv 1709.03683</a>). It is their earlier forest,
          CTS, made honest: one part of the people chooses a tree’s splits, and the other fills its leaves.
        </p>
        <p>
          Here each of its figures is made again by our code, on simulated data, and each verdict is computed
          from the numbers beside it. Figures 5 and 6 rest on private data, and cannot be checked, but you can{" "}
          <a href="#/paper/your-file" onClick={() => showSection("your-file")}>
            run their protocol on an experiment of your own
          </a>
          . Figures 1 to 3 run live as you read. The longer experiments are stored, and “Run here” computes
          any part of them in your browser.
        </p>
        <p className="muted">
          ± marks a 95% interval. “Clearly” means that the interval of a difference, taken on the same
          training sets, leaves out 0.
        </p>
      </div>
      <nav className="panel" aria-label="Verdicts">
        {topics.map(({ id, name, title, findings }) => (
          <a key={id} href={`#/paper/${id}`} onClick={() => showSection(id)}>
            <span className="muted">{name}</span> <span>{title}</span> <VerdictBadge findings={findings} />
          </a>
        ))}
      </nav>
    </header>
  );
}

export default function Paper(): ReactElement {
  const [cts, onCts] = useState<PlaneMethod>("cts");
  const [perArm, onPerArm] = useState(PRICING.sizes[0]);
  const [power, onPower] = useState(0.5);
  const busy = useIsBusy();
  const fresh = useFresh("plane");
  const route = useRoute();

  useEffect(() => {
    if (RUNNERS.plane.use.getState().status !== "done") startRun("plane", plane.cells, true);
    return stopAllRuns;
  }, []);
  useEffect(() => {
    // After the shell has scrolled a newly opened page to its top.
    const frame = requestAnimationFrame(() => showSection(route.path[0]));
    return () => cancelAnimationFrame(frame);
  }, [route]);

  const sets = latestSets(STORED.plane, fresh, SET_STRIDE);
  const rules = topicOf("Figure 2", "Is UCTS smoother than CTS?", smoothnessFindings(sets.outcomes, cts));
  const values = topicOf("Figure 3", "Is it worth as much?", valueFindings(sets.outcomes, cts));

  // Live results arrive many times a second, and must not redraw the stored figures.
  const { topics, sections } = useMemo(() => {
    const results = byMethod(where(STORED.pricing, { perArm }));
    const revenue = topicOf("Figure 5", "Does UCTS set the best prices?", revenueFindings(results));
    const curves = topicOf("Figure 6", "Does it lead at every share treated?", curveFindings(results));
    return {
      topics: [FIFTY, revenue, curves, THEOREM, LEMMAS],
      sections: (
        <>
          <FiftyFeatures topic={FIFTY} />
          <Revenue topic={revenue} {...{ results, perArm, onPerArm }} />
          <PricingCurves topic={curves} {...{ results, perArm, onPerArm }} />
          <OwnFileSection />
          <Theorem topic={THEOREM} {...{ power, onPower }} />
          <Lemmas topic={LEMMAS} {...{ power, onPower }} />
        </>
      ),
    };
  }, [perArm, power]);

  return (
    <main className="paper" aria-busy={busy}>
      <Overview topics={[TRUTH, TUNED, rules, values, ...topics]} />
      <TrueRule topic={TRUTH} />
      <TuningGrid topic={TUNED} grid={GRID} />
      <LearnedRules topic={rules} {...sets} {...{ cts, onCts }} />
      <RuleValues topic={values} {...sets} {...{ cts, onCts }} />
      {sections}
    </main>
  );
}
