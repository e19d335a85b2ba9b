import { serve } from "./lifeline.ts";
import { StudyApi } from "./study-api.ts";

serve(new StudyApi());
