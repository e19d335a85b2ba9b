import { headline, lightgbm, scaling, variants } from "./engine.ts";
import { largest, latency, workers } from "./page.ts";
import { printMachine, runSections } from "./report.ts";

printMachine();
await runSections({ headline, variants, lightgbm, scaling, latency, workers, largest });
