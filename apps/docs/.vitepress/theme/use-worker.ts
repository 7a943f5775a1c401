import { onUnmounted, type Ref, ref, shallowRef } from "vue";
import type { Outcome } from "./serve";

interface Computation<Question, Answer> {
  readonly outcome: Ref<Outcome<Answer> | undefined>;
  readonly isBusy: Ref<boolean>;
  /** Drops the question before, even in the middle of its work. */
  ask(question: Question | undefined): void;
}

/** Computes in a worker, which calls `serve`, so that long work does not freeze the page. */
export function useWorker<Question, Answer>(create: () => Worker): Computation<Question, Answer> {
  const outcome = shallowRef<Outcome<Answer>>();
  const isBusy = ref(false);
  let worker: Worker | undefined;

  function settle(result: Outcome<Answer> | undefined): void {
    outcome.value = result;
    isBusy.value = false;
  }

  function stop(): void {
    worker?.terminate();
    worker = undefined;
  }

  function start(): Worker {
    const started = create();
    started.onmessage = ({ data }: MessageEvent<Outcome<Answer>>) => settle(data);
    started.onerror = () => {
      stop();
      settle({ error: "the computation stopped, or could not be loaded" });
    };
    return started;
  }

  function ask(question: Question | undefined): void {
    if (isBusy.value) stop();
    if (question === undefined) {
      settle(undefined);
      return;
    }
    worker ??= start();
    isBusy.value = true;
    worker.postMessage(question);
  }

  onUnmounted(stop);
  return { outcome, isBusy, ask };
}
