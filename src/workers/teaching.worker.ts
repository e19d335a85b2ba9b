import { serveJobs } from "./serve.ts";
import { TEACHING_JOBS } from "../compute/teaching/jobs.ts";

serveJobs(TEACHING_JOBS);
