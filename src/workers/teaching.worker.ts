import { serve } from "./serve.ts";
import { TEACHING_API } from "./teaching-api.ts";

serve(TEACHING_API);
