export type Outcome<Answer> = { answer: Answer; error?: never } | { answer?: never; error: string };

/** In a worker, answers the questions of `useWorker`. */
export function serve<Question, Answer>(
  compute: (question: Question) => Answer | Promise<Answer>,
): void {
  addEventListener("message", async ({ data }: MessageEvent<Question>) => {
    try {
      postMessage({ answer: await compute(data) });
    } catch (error) {
      postMessage({ error: (error as Error).message });
    }
  });
}
