import { compute, type Outcome, type Question } from "./compute";

addEventListener("message", async ({ data }: MessageEvent<Question>) => {
  const outcome: Outcome = await compute(data).then(
    (answer) => ({ answer }),
    (error: Error) => ({ error: error.message }),
  );
  postMessage(outcome);
});
