import { serve } from "./serve.ts";
import { SimulationApi } from "./simulation-api.ts";

serve(new SimulationApi());
