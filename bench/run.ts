import { headline, lightgbm, scaling, variants } from "./engine.ts";
import { largest, latency, wins, workers } from "./page.ts";
import { printMachine, runSections } from "./report.ts";

printMachine();
await runSections({ headline, variants, lightgbm, scaling, latency, wins, workers, largest });
