import type { ReactElement } from "react";
import { Figure } from "../../charts/figure.tsx";
import { verticalRule } from "../../charts/marks.tsx";
import { armColour } from "../../charts/palette.ts";
import { RowChart, rowChartHeight } from "../../charts/row-chart.tsx";
import { linearAxis } from "../../charts/scales.ts";
import type { AnsweredResult } from "../../state/data/work.ts";
import { Units } from "../../compute/data/words/units.ts";
import { quoted } from "../../compute/data/words/phrases.ts";

function influenceWords({
  influence,
  answer,
  effects,
  question,
  review,
}: AnsweredResult): string | undefined {
  if (!influence || influence.decides) return undefined;
  const { rows, effectsWithout } = influence;
  const move = Math.max(
    ...(question?.after.effects ?? effects).map(({ value }, at) =>
      Math.abs(effectsWithout[at].value - value),
    ),
  );
  const units = new Units(review, false);
  const who = rows.length > 1 ? `the ${rows.length} most influential people` : "the most influential person";
  const moves = answer.arms.length > 2 ? "no effect moves by more than" : "the effect moves by";
  return `Without ${who}, ${moves} ${units.size(move, effects[0])}.`;
}

export function EffectsFigure({ result }: { result: AnsweredResult }): ReactElement {
  const { effects, gain, best, review } = result;
  const { control, costs } = review.setup;
  const units = new Units(review, false);
  const rows = effects.map((effect, at) => ({
    label: effect.arm,
    colour: armColour(at + 1),
    note: units.range(effect),
    estimate: units.scaled(effect),
  }));
  const influence = influenceWords(result);
  return (
    <Figure
      name="effects"
      title={`What ${effects.length > 1 ? "each treatment" : quoted(effects[0].arm)} does on average`}
      subtitle={`Against ${quoted(control)}${Object.keys(costs).length > 0 ? ", before costs" : ""}. Bars: 95% interval${effects.length > 1 ? ", each on its own" : ""}`}
      height={rowChartHeight(rows.length + 0.8)}
      rows={() => [
        ["treatment", "against", "difference", "low", "high"],
        ...effects.map(({ arm, value, low, high }) => [arm, control, value, low, high]),
        ["personal advice, net of costs", best, gain.value, gain.low, gain.high],
      ]}
      footer={influence && <p className="reading">{influence}</p>}
    >
      <RowChart
        description={rows.map(({ label, note }) => `${label}: ${note}`).join("; ")}
        rows={rows}
        x={linearAxis(`Change in ${units.changeAxis}`, { gap: 70 })}
        marks={[verticalRule({ label: "No effect", value: 0 })]}
      />
    </Figure>
  );
}
