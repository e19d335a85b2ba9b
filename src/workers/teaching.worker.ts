import { serve } from "./serve.ts";
import { TEACHING_JOBS } from "../compute/teaching/jobs.ts";

serve(TEACHING_JOBS);
