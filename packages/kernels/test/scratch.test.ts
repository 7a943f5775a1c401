import { Plain, Random, thrownBy } from "@ltlt/testing";
import { afterEach, expect, test, vi } from "vitest";
import { backend, gemm, Matrix } from "../src";
import { engine } from "../src/engine/current";
import { scratch, withScratch } from "../src/internal";

afterEach(() => {
  vi.runAllTimers();
  vi.useRealTimers();
});

function productError() {
  const [A, C] = [new Random(1).matrix(40, 40), Matrix.zeros(40, 40)];
  gemm(1, A.as("float64"), A.as("float64"), 0, C);
  return A.times(A).distance(Plain.of(C));
}

test("large scratch memory stays while calls keep coming, and then goes", () => {
  vi.useFakeTimers();
  withScratch(() => scratch("float64", 4000, 4000));
  for (let second = 0; second < 3; second++) {
    productError();
    vi.advanceTimersByTime(1000);
    expect(engine().scratchBytes).toBeGreaterThan(1e8);
  }
  vi.advanceTimersByTime(1000);
  expect(engine().scratchBytes).toBeLessThan(1e7);
  expect(productError()).toBeLessThan(1e-13);
});

test.runIf(backend().name === "wasm")("WebAssembly works past 2 GiB, and refuses to pass 4", () => {
  vi.useFakeTimers();
  withScratch(() => {
    // Never touched, so it takes addresses alone.
    scratch("float64", 20_000, 20_000);
    expect(productError()).toBeLessThan(1e-13);
    expect(thrownBy(() => scratch("float64", 20_000, 20_000))).toMatchObject({ code: "TOO_LARGE" });
  });
  expect(productError()).toBeLessThan(1e-13);
});
