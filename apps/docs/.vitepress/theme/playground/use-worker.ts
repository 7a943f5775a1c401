import { onUnmounted, type Ref, ref, shallowRef } from "vue";
import type { Outcome, Question } from "./compute";

interface Computation {
  readonly outcome: Ref<Outcome | undefined>;
  readonly isBusy: Ref<boolean>;
  /** Drops the question before, even in the middle of its work. */
  ask(question: Question | undefined): void;
}

/** Computes in a worker, so that a large matrix does not freeze the page. */
export function useWorker(): Computation {
  const outcome = shallowRef<Outcome>();
  const isBusy = ref(false);
  let worker: Worker | undefined;

  function settle(result: Outcome | undefined): void {
    outcome.value = result;
    isBusy.value = false;
  }

  function stop(): void {
    worker?.terminate();
    worker = undefined;
  }

  function start(): Worker {
    const started = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    started.onmessage = ({ data }: MessageEvent<Outcome>) => settle(data);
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
