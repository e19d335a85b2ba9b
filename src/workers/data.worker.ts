import { DataApi } from "./data-api.ts";
import { serve } from "./lifeline.ts";

serve(new DataApi());
