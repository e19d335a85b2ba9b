import { DataApi } from "./data-api.ts";
import { serve } from "./serve.ts";

serve(new DataApi());
