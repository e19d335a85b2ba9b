import { DataApi } from "./data-api.ts";
import { serveJobs } from "./serve.ts";

serveJobs(new DataApi());
