import { type ReactElement, useEffect } from "react";
import { flushAddress } from "../../../state/route.ts";
import { type LinkForm, useLink } from "../../../state/use-link.ts";
import { Segments } from "../../../ui/segments.tsx";
import { answerTo } from "./answer.ts";
import { ChanceFigure } from "./chance-figure.tsx";
import { PlanControls } from "./controls.tsx";
import { plannerLink, type PlanSettings, readPlannerQuery } from "./settings.ts";
import "./planner.css";

const QUESTIONS = [
  { value: "average", label: "An average effect" },
  { value: "gain", label: "A gain from personalising" },
] as const;

const LINK: LinkForm<PlanSettings> = {
  noticeKey: "planner link",
  read({ query }) {
    const { settings, notice } = readPlannerQuery(query);
    return [settings, notice];
  },
  write: plannerLink,
};

export function Planner(): ReactElement {
  const [settings, change] = useLink(LINK);
  const answer = answerTo(settings);
  useEffect(() => void scrollTo(0, 0), []);
  return (
    <main className="data-page" aria-busy={false}>
      <div className="data-view planner">
        <header>
          <h1>How large a test do I need?</h1>
          <a href="#/data" onClick={flushAddress}>
            Back to your data
          </a>
          <Segments
            label="To find"
            choices={QUESTIONS}
            value={settings.find}
            onChange={(find) => change({ find })}
          />
        </header>
        <div className="card plan-chart">
          <p className="plan-size" role="status">
            {answer.headline}
          </p>
          <ChanceFigure answer={answer} settings={settings} />
        </div>
        <PlanControls settings={settings} change={change} />
        <div className="plan-words">
          <p>{answer.details.join(" ")}</p>
          <h2>What this assumes</h2>
          <Assumptions settings={settings} />
        </div>
      </div>
    </main>
  );
}

function Assumptions({ settings: { find, response, features } }: { settings: PlanSettings }): ReactElement {
  return (
    <ul className="facts">
      <li>
        A coin toss gives each person the control or one treatment, and the test is read once, at its end,
        with a 95% interval. Assigning whole groups, such as shops, takes more people.
      </li>
      <li>
        Nothing known beforehand predicts the response. Features that do will save you people
        {response === "amount" && ", and so may a cap on an amount with a long tail"}.
      </li>
      {find === "gain" ? (
        <>
          <li>
            One feature marks the segment
            {features > 1 && `, among ${features - 1} that mean nothing`}. The analysis is not told where, and
            must learn it. Effects are net of any cost.
          </li>
          <li>
            The curve is a formula fitted to the real analysis, for up to 30 features. Read it to within about
            ten points.
          </li>
        </>
      ) : (
        <li>
          The size is that of {response === "rate" ? "the test of two proportions" : "Student’s t test"}, as
          in R’s {response === "rate" ? "power.prop.test" : "power.t.test"}.
        </li>
      )}
    </ul>
  );
}
