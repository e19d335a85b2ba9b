import { cellAt } from "../../../charts/map-layers.ts";
import { placeText } from "../../../charts/scales.ts";
import type { Votes } from "../../../compute/simulation/votes.ts";
import type { ForestMethod } from "../../../core/forest/settings.ts";
import { forestSpec, pointOf, type Workers } from "../../../state/playground/workers.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { displayOf } from "../../shared/inspector/display.ts";

export type PointVotes = { forests: { method: ForestMethod; votes: Votes }[]; truth: number[] };

export function pointName(settings: Settings): string {
  const [x, y] = displayOf(settings).axes;
  const { u, v } = pointOf(settings);
  return `${placeText(x, u)}, ${placeText(y, v)}`;
}

export async function votesAtPoint(workers: Workers, settings: Settings): Promise<PointVotes> {
  const point = pointOf(settings);
  const votesOf = async (method: ForestMethod): Promise<PointVotes["forests"][number]> => ({
    method,
    votes: await workers.votes(forestSpec(settings, method), point),
  });
  const [{ map }, ...forests] = await Promise.all([workers.truth(settings), votesOf("cts"), votesOf("ucts")]);
  return { forests, truth: map!.response.map((arm) => arm[cellAt(map!, point)]) };
}
