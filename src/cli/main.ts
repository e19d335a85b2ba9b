/** The `uplift-lab` command. A subcommand takes the arguments, and throws an error that is fit to print. */
import { serve } from "./serve.ts";

try {
  await serve(process.argv.slice(2));
} catch (error) {
  console.error(`uplift-lab: ${(error as Error).message}`);
  process.exitCode = 1;
}
