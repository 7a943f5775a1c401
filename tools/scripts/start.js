// `pnpm start [FILE…] [FLAG…]`: builds and runs `ltlt pfaffian`, on the chessboard if no file is named.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const CHESSBOARD = "examples/chessboard.mtx";

/** Runs the command, and returns its output if that is piped. A failure ends this script too. */
function pfaffian(args, cwd, stdout = "inherit") {
  const options = { cwd, stdio: ["inherit", stdout, "inherit"] };
  const run = spawnSync(
    process.execPath,
    [`${root}apps/cli/dist/main.js`, "pfaffian", ...args],
    options,
  );
  if (run.status !== 0) process.exit(run.status ?? 1);
  return run.stdout;
}

/** Builds the command, and says so unless turbo has every part of it already. */
function build() {
  const turbo = (flags, stdio) =>
    spawnSync(`turbo run build --filter=@ltlt/cli ${flags}`, { cwd: root, shell: true, stdio });
  const plan = turbo("--dry-run=json", "pipe");
  const isDone = ({ command, cache }) => command === "<NONEXISTENT>" || cache.status === "HIT";
  const isBuilt = plan.status === 0 && JSON.parse(plan.stdout).tasks.every(isDone);
  if (!isBuilt) console.error("Building ltlt. The first time, this takes a few minutes.");
  const { status } = turbo("--output-logs=errors-only", ["ignore", process.stderr, "inherit"]);
  if (status !== 0) process.exit(status ?? 1);
}

// Inside a turbo task the build is done, and restoring it again would rewrite files that are in use.
if (process.env.TURBO_HASH === undefined) build();
const args = process.argv.slice(2).filter((arg, at) => at > 0 || arg !== "--");
if (args.length === 0) {
  const { n, pfaffian: tilings } = JSON.parse(pfaffian([CHESSBOARD, "--json"], root, "pipe"));
  console.log(`${CHESSBOARD} is the Kasteleyn matrix of the 8×8 board, of order ${n}.`);
  console.log(`Its Pfaffian counts the ways to cover the board: ${tilings} domino tilings.`);
} else if (args.every((arg) => arg.startsWith("--"))) {
  pfaffian([CHESSBOARD, ...args], root);
} else {
  // pnpm runs scripts in the root; file names are relative to where the user typed the command.
  pfaffian(args, process.env.INIT_CWD);
}
