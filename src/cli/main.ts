/** The `uplift-lab` command. A subcommand throws an error that is fit to print, and it ends here as one line. */
import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { addAnalyse } from "./analyse.ts";
import { addScore } from "./score.ts";
import { addServe } from "./serve.ts";
import { addSql } from "./sql.ts";
import { fail } from "./terminal.ts";

const EXAMPLES = `
Examples:
  uplift-lab --open
  uplift-lab analyse test.parquet --model test.uplift
  uplift-lab score test.uplift customers.csv --out advice.csv
  uplift-lab sql test.uplift --dialect postgres --table crm.customers

Each command has its own --help.`;

const program = new Command("uplift-lab")
  .description("Finds who should get which treatment. With no command, it serves the site.")
  .usage("[--port N] [--host H] [--open] | COMMAND")
  .version(manifest.version)
  .helpCommand(true)
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({ outputError: () => {} })
  .addHelpText("after", EXAMPLES);
addAnalyse(program);
addScore(program);
addSql(program);
addServe(program);

let invoked = program;
program.hook("preSubcommand", (_, subcommand) => void (invoked = subcommand));

// A reader such as `head` may leave early, and that is no failure.
process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  if (code !== "EPIPE") fail(`cannot write the output (${message}).`);
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) fail((error as Error).message);
  else if (error.exitCode !== 0) {
    const problem = error.message.replace(/^error: /, "").replace(/(?<![.)])$/, ".");
    fail(`${problem} Usage: ${invoked.createHelp().commandUsage(invoked)}`);
  }
}
