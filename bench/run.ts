import { headline, scaling, variants } from "./engine.ts";
import { largest, latency, workers } from "./page.ts";
import { printMachine, runSections } from "./report.ts";

printMachine();
await runSections({ headline, variants, scaling, latency, workers, largest });
