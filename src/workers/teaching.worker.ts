import { serve } from "./lifeline.ts";
import { TEACHING_API } from "./teaching-api.ts";

serve(TEACHING_API);
