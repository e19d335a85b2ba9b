import { printTable, ROUNDS, withRange } from "./report.ts";
import {
  type Case,
  installedLightGbm,
  installedPeers,
  meanLeaves,
  ours,
  type Runner,
  type Timing,
  writeData,
} from "./runners.ts";

const PER_ARM = 4000;

/** Takes turns round after round, so that a slow spell of the machine falls on everyone. */
function alternate(entries: [Runner, Case][]): Timing[][] {
  const rounds = Array.from({ length: ROUNDS }, () => entries.map(([runner, what]) => runner.run(what)));
  return entries.map((_, entry) => rounds.map((round) => round[entry]));
}

function ratios(over: Timing[], under: Timing[], figure: keyof Timing): string {
  return withRange(
    over.map((timing, round) => timing[figure] / under[round][figure]),
    "×",
  );
}

function compare(title: string, runners: Runner[], peers: Runner[], what: Case): void {
  const all = [...runners, ...peers];
  const timings = alternate(all.map((runner) => [runner, what]));
  const rows = all.map(({ name }, at) => [
    name,
    withRange(timings[at].map(({ trainMs }) => trainMs / what.ntree)),
    ...peers.map((_, peer) =>
      at < runners.length ? ratios(timings[runners.length + peer], timings[at], "trainMs") : "",
    ),
    withRange(timings[at].map(({ predictMs }) => predictMs)),
    withRange(timings[at].map(({ peakMb }) => peakMb)),
  ]);
  const against = peers.map(({ name }) => `Speed over ${name}`);
  printTable(
    `${title}, ${what.ntree} trees`,
    ["Forest", "ms per tree", ...against, "Predict, ms", "Peak MB"],
    rows,
  );
}

export function headline(): void {
  const what: Case = { data: writeData(PER_ARM), method: "ucts", minSplit: 100, ntree: 100 };
  compare(
    "UCTS, minSplit 100",
    [ours("exact"), ours("exact", "script"), ours("fast"), ours("fast", "script")],
    installedPeers(),
    what,
  );
}

export function variants(): void {
  const data = writeData(PER_ARM);
  const runners = [ours("exact"), ours("fast")];
  const peers = installedPeers();
  compare("UCTS, minSplit 25", runners, peers, { data, method: "ucts", minSplit: 25, ntree: 30 });
  compare("CTS, minSplit 100", runners, peers, { data, method: "cts", minSplit: 100, ntree: 30 });
}

export function lightgbm(): void {
  const small: Case = { data: writeData(PER_ARM), method: "ucts", minSplit: 100, ntree: 100 };
  const leaves = meanLeaves(small);
  const peer = installedLightGbm(leaves);
  if (!peer) return;
  const rows = [small, { ...small, ntree: 400 }].map((what) => {
    const [own, theirs] = alternate(
      [ours("fast", "simd", "processor"), peer].map((runner) => [runner, what]),
    );
    const cells = (["trainMs", "predictMs"] as const).flatMap((figure) => [
      withRange(own.map((timing) => timing[figure])),
      ratios(theirs, own, figure),
    ]);
    return [String(what.ntree), ...cells];
  });
  printTable(
    `Fast UCTS against LightGBM, with ${leaves} leaves a tree`,
    ["Trees", "Train, ms", "Speed over LightGBM", "Predict, ms", "Speed over LightGBM"],
    rows,
  );
}

/** With `minSplit` fixed, larger data also grows deeper trees; with it raised in step, the trees keep their size. */
export function scaling(): void {
  const small: Case = { data: writeData(PER_ARM), method: "ucts", minSplit: 100, ntree: 100 };
  const deeper = { ...small, data: writeData(10 * PER_ARM) };
  const inStep = { ...deeper, minSplit: 10 * small.minSplit };
  const rows = [ours("exact"), ours("fast")].map((runner) => {
    const [base, ...tenfold] = alternate([small, deeper, inStep].map((what) => [runner, what]));
    return [
      runner.name,
      ...tenfold.map((timings) => ratios(timings, base, "trainMs")),
      withRange(tenfold[0].map(({ peakMb }) => peakMb)),
    ];
  });
  printTable(
    "Time for ten times the rows, 100 trees",
    ["Forest", "minSplit 100", "minSplit 1,000", "Peak MB"],
    rows,
  );
}
