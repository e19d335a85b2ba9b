import { Figure } from "../../../charts/figure.tsx";
import { euros } from "../../../charts/format.ts";
import { fixed, marginOf, signed } from "../../../core/format.ts";
import { simulationOf } from "../../../state/playground/simulation-spec.ts";
import { ColumnHeads } from "../../../ui/column-heads.tsx";
import { ArmName } from "../../shared/inspector/arm-name.tsx";
import { choice, type Lesson, step } from "../lesson.ts";
import { IntervalFigure } from "../pictures/interval-figure.tsx";
import { ARMS, eurosWithMargin, SHOP_SIZES, sizeSlider } from "../shop.ts";

const GROUP = { visits: 20, age: 50 };

const bothOutcomes = step({
  claim: "You never see both outcomes for one customer",
  text: "A shop wonders who should get a discount. It runs an experiment: a coin gives each customer one [treatment], full price or the discount. The shop wants each customer’s [uplift], the spending with the discount minus the spending without. But one of the two is always missing, so there is no [label] to learn.",
  action: choice("Peek at what no real shop can see.", "View", ["What the shop sees", "Both outcomes"]),
  goal: 1,
  settings: () => ({ rows: true }),
  measure: (workers, settings) => workers.ask("someCustomers", simulationOf(settings).sample, 4),
  finding({ result, value }) {
    if (value === 0) return `The shop knows the uplift of none of these ${result.length} customers.`;
    const won = result.filter(({ outcomes }) => outcomes[1] > outcomes[0]).length;
    return `The discount raises the spending of ${won} of these ${result.length}. Only a [simulation] can tell you so.`;
  },
  Picture: ({ result, value }) => (
    <Figure
      name="customers"
      className="table-figure"
      title="Some customers of the experiment"
      subtitle="What each spent, in €. A zero bought nothing."
    >
      <table className="numbers">
        <thead>
          <tr>
            <ColumnHeads
              names={["The coin gave", "Visits a year", "Age", "At full price", "With discount", "Uplift"]}
            />
          </tr>
        </thead>
        <tbody>
          {result.map(({ features, arm, outcomes }, row) => (
            <tr key={row}>
              <td>
                <ArmName arms={ARMS} arm={arm} />
              </td>
              {features.map((feature, at) => (
                <td key={at}>{fixed(feature, 0)}</td>
              ))}
              {outcomes.map((spent, each) => (
                <td key={each} className={each === arm ? "winner" : "unseen"}>
                  {each === arm || value === 1 ? fixed(spent, 0) : "?"}
                </td>
              ))}
              <td className="unseen">
                {value === 1 ? signed(Math.round(outcomes[1]) - Math.round(outcomes[0]), 0) : "?"}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Figure>
  ),
  async holds(at) {
    const { result } = await at(1);
    const guessable = result.every(({ outcomes }) => outcomes[0] === outcomes[1]);
    return { "the outcome that is seen does not give away the other": !guessable };
  },
});

const groupAverages = step({
  claim: "Groups reveal what one customer cannot",
  text: `Take the customers under ${GROUP.age} who visit fewer than ${GROUP.visits} times a year. The coin made two groups of them that are alike but for the discount. So the difference between the groups’ averages estimates their average uplift. Its 95% [interval] shows how far chance may have moved it.`,
  action: sizeSlider("Make the experiment as large as it goes.", SHOP_SIZES[0]),
  goal: SHOP_SIZES.at(-1)!,
  settings: (perArm) => ({ perArm }),
  measure(workers, settings) {
    const { sample } = simulationOf(settings);
    const sizes = SHOP_SIZES.filter((size) => size <= settings.perArm);
    return Promise.all(
      sizes.map((perArm) => workers.ask("groupUplift", { ...sample, perArm }, [GROUP.visits, GROUP.age])),
    );
  },
  finding({ result }) {
    const { means, uplift, truth } = result.at(-1)!;
    return `They spent ${euros(means[1], 1)} with the discount and ${euros(means[0], 1)} without: an uplift of ${eurosWithMargin(uplift)}. The truth is ${euros(truth, 1)}.`;
  },
  Picture: ({ result, finding }) => (
    <IntervalFigure
      name="group-uplift"
      title="The group’s uplift, as the experiment grows"
      subtitle="A dot is an estimate, and its line the 95% interval. Red: it misses the truth."
      description={finding}
      estimates={result.map(({ uplift }) => uplift)}
      places={SHOP_SIZES}
      truth={result[0].truth}
      xLabel="Customers per treatment, in the whole experiment"
      yLabel="Uplift, € per customer"
      reach={[0]}
    />
  ),
  async holds(at) {
    const { result } = await at(SHOP_SIZES.at(-1)!);
    const { uplift, truth } = result.at(-1)!;
    return {
      "the largest experiment is within €1.50 of the truth": Math.abs(uplift.value - truth) < 1.5,
      "its interval is under a fifth as wide as the smallest's":
        marginOf(uplift) < marginOf(result[0].uplift) / 5,
    };
  },
});

export default {
  title: "No label to learn",
  terms: ["ATE", "counterfactual"],
  steps: [bothOutcomes, groupAverages],
} satisfies Lesson;
