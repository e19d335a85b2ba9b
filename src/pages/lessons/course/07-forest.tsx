import { cellAt } from "../../../charts/map-layers.ts";
import type { Place } from "../../../charts/plot.tsx";
import { valueAlong } from "../../../charts/scales.ts";
import { countVotes } from "../../../compute/simulation/votes.ts";
import { counted, fixed, percent } from "../../../core/format.ts";
import { forestSpec, pointOf } from "../../../state/playground/workers.ts";
import { steps } from "../../../state/settings/settings.ts";
import { conditionText, displayOf } from "../../shared/inspector/display.ts";
import { VotesFigure, votesText } from "../../shared/inspector/votes-figure.tsx";
import { choice, type Lesson, rangeOf, SHOP_SETTINGS, slider, step } from "../lesson.ts";
import { AdviceMaps, measureAdvice } from "../pictures/advice-maps.tsx";
import { adviceShading, ShopMap } from "../pictures/shop-map.tsx";
import { measureTree, TreePicture } from "../pictures/tree-picture.tsx";
import { AGE, ARMS, VISITS } from "../shop.ts";

const TREE_COUNTS = [1, 2, 3, 5, 10, 20, 50, 100];
const LAST_TREE = 10;
const SMALL_LEAVES = { minSplit: 20 };
/** A place on the map is one number: its cell in a grid of this many points a side. */
const SIDE = 21;

function placeAt(cell: number): Place {
  return { u: (cell % SIDE) / (SIDE - 1), v: Math.floor(cell / SIDE) / (SIDE - 1) };
}

function cellOf({ u, v }: Place): number {
  return Math.round(v * (SIDE - 1)) * SIDE + Math.round(u * (SIDE - 1));
}

const CLEAR_CASE = cellOf({ u: 0.15, v: 0.15 });
const CLOSE_CASE = cellOf({ u: 0.55, v: 0.15 });

const differentTrees = step({
  claim: "Every tree tells a different story",
  text: "[UCTS] grows many trees from one experiment. Each draws its own random half of the customers to choose splits, and tries visits or age at random at each one. Point at any [leaf] to see who grew it, who estimates it, and how far both are from the truth.",
  action: slider(
    `Look through the trees, up to tree ${LAST_TREE}.`,
    "Tree",
    steps(1, LAST_TREE, 1),
    1,
    String,
  ),
  goal: LAST_TREE,
  settings: (tree) => ({ inside: "tree", tree }),
  measure: measureTree,
  finding: ({ result: { outline }, value, settings }) =>
    `Tree ${value} first asks whether ${conditionText(displayOf(settings).scenario, outline.nodes[1].conditions[0])}, and ends with ${outline.splitsInTree + 1} leaves.`,
  Picture: ({ result, settings, value }) => (
    <TreePicture {...{ result, settings }} title={`UCTS tree ${value}`} />
  ),
  async holds(at) {
    const splits = new Set<string>();
    for (let tree = 1; tree <= LAST_TREE; tree++)
      splits.add(JSON.stringify((await at(tree)).result.outline.nodes.map(({ conditions }) => conditions)));
    return { "no two trees have the same splits": splits.size === LAST_TREE };
  },
});

const averaging = step({
  claim: "Many rough trees make one good rule",
  text: "One tree with small leaves is full of mistakes, but each tree makes different ones. A [forest] averages their estimates, so the mistakes largely cancel and what they agree on remains. Its advice is a [rule] for every customer. And everyone now helps to choose in some trees, and to fill in others.",
  action: slider("Grow the forest to its full size.", "Trees (ntree)", TREE_COUNTS, 1, String),
  goal: TREE_COUNTS.at(-1)!,
  settings: (ntree) => ({ ...SMALL_LEAVES, ntree }),
  measure: measureAdvice,
  guess: {
    question: "How much of the possible gain will the full forest take?",
    options: ["Under 70%", "70 to 85%", "Over 85%"],
    answer: ({ result }) => rangeOf(result.share, 0.7, 0.85),
  },
  finding: ({ result, value }) =>
    `With ${counted(value, "tree")}, the advice takes ${percent(result.share)} of the [possible gain].`,
  Picture: ({ result, value, finding }) => (
    <AdviceMaps advice={result} title={`The advice of ${counted(value, "tree")}`} finding={finding} />
  ),
  async holds(at) {
    const [one, all] = [await at(1), await at(TREE_COUNTS.at(-1)!)].map(({ result }) => result.share);
    return {
      "the forest misses under half as much as one tree": 1 - all < (1 - one) / 2,
      "the forest takes most of the gain": all > 0.8,
    };
  },
});

const voting = step({
  claim: "Trees disagree where the decision is close",
  text: "Pick a customer, and ask every tree in the [forest] for that customer’s [uplift]. Deep among the persuadables, nearly all say “discount”. Near the boundary the true uplift is small, and the vote splits. A wrong call costs little there.",
  action: {
    ...choice("Click near the dashed boundary, or pick the close case.", "Customer", [
      { value: CLEAR_CASE, label: "A clear case" },
      { value: CLOSE_CASE, label: "A close case" },
    ]),
    values: steps(0, SIDE ** 2 - 1, 1),
  },
  goal: CLOSE_CASE,
  settings: (cell) => ({
    ...SMALL_LEAVES,
    inside: "votes",
    pointX: placeAt(cell).u,
    pointY: placeAt(cell).v,
  }),
  async measure(workers, settings, cell) {
    const [advice, votes] = await Promise.all([
      measureAdvice(workers, settings),
      workers.votes(forestSpec(settings, "ucts"), pointOf(settings)),
    ]);
    const { map } = advice.truth;
    const [full, reduced] = map!.response.map((spent) => spent[cellAt(map!, placeAt(cell))]);
    return { ...advice, votes, uplift: reduced - full };
  },
  finding: ({ result }) => `Of the ${result.votes.length} trees, ${votesText(ARMS, result.votes)}.`,
  Picture({ result, value, settings, finding, onValue }) {
    const place = placeAt(value);
    const [visits, age] = [valueAlong(VISITS, place.u), valueAlong(AGE, place.v)].map((each) =>
      fixed(+each, 0),
    );
    return (
      <div className="picture-row wide-last">
        <ShopMap
          name="ucts-map"
          title="The forest’s advice"
          subtitle="Click any customer"
          description={finding}
          shading={adviceShading(result.forest.map!)}
          boundary={result.truth.boundary}
          cursor={place}
          onPick={(picked) => onValue(cellOf(picked))}
        />
        <VotesFigure
          display={displayOf(SHOP_SETTINGS)}
          where={`visits = ${visits}, age = ${age}`}
          forests={[{ method: settings.forest, votes: result.votes }]}
          arm={1}
          truth={result.uplift}
          reach={[-40, 40]}
        />
      </div>
    );
  },
  async holds(at) {
    const [clear, close] = [await at(CLEAR_CASE), await at(CLOSE_CASE)].map(({ result }) => ({
      ...result,
      majority: Math.max(...countVotes(result.votes).shares),
    }));
    return {
      "nearly all agree on the clear case": clear.majority > 0.9,
      "fewer agree on the close case": close.majority < clear.majority,
      "little is at stake in the close case": Math.abs(close.uplift) < clear.uplift / 5,
    };
  },
});

export default {
  title: "From a tree to a forest",
  steps: [differentTrees, averaging, voting],
} satisfies Lesson;
