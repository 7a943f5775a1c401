// A `vm` timeout stops a call as Ctrl-C in the REPL does.
import { expect, test } from "vitest";
import { run } from "../process";

const INTERRUPT = `
function interrupt(job, timeout) {
  globalThis.job = job;
  try { require("node:vm").runInThisContext("for (;;) job()", { timeout }); }
  catch (error) { if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error; }
}`;

test("calls are right after one that was cut short, where no finally runs", () => {
  const { interrupts, results } = run(`
    const B = skew(500);
    const both = () => JSON.stringify([logPfaffian(skew(4)), logPfaffian(B)]);
    const results = new Set([both()]);
    logPfaffian(A);
    await pause(300);
    globalThis.job = () => logPfaffian(B);
    let interrupts = 0;
    for (let round = 0; round < 60; round++) {
      try { require("node:vm").runInThisContext("for (;;) job()", { timeout: 1 + (round % 7) }); }
      catch ({ code }) { interrupts += code === "ERR_SCRIPT_EXECUTION_TIMEOUT"; }
      results.add(both());
    }
    configure({ threads: 1 });
    return { interrupts, results: [...results.add(both())] };`);
  expect(interrupts).toBe(60);
  expect(results).toHaveLength(1);
});

test("interrupts leak no memory, though the event loop never turns", () => {
  const growth = run(
    `${INTERRUPT}
    const B = skew(1000);
    logPfaffian(B);
    const before = process.memoryUsage.rss();
    for (let round = 0; round < 100; round++) interrupt(() => logPfaffian(B), 6 + (round % 5));
    return (process.memoryUsage.rss() - before) / B.data.byteLength;`,
    { LTLT_THREADS: "1" },
  );
  expect(growth).toBeLessThan(8);
});

test("a callback may call the library after an interrupt, but not configure it", () => {
  const [before, after] = run(`${INTERRUPT}
    const [B, C] = [skew(12), skew(600)];
    function watched() {
      const seen = new Set();
      const f = ltlt(B, { algorithm: "right", onIteration() {
        seen.add(logPfaffian(C).logAbs);
        try { configure({ threads: 1 }); } catch ({ code }) { seen.add(code); }
      } });
      return [hash(f.L.data), ...seen];
    }
    const before = watched();
    for (let round = 0; round < 5; round++) interrupt(watched, 3);
    return [before, watched()];`);
  expect(after).toEqual(before);
  expect(before).toContain("BAD_STATE");
});

test("a walker that was cut short is right, or throws BAD_STATE", () => {
  const outcomes = run(`${INTERRUPT}
    const [F, n] = [Matrix.from(skew(120)), 60];
    const rows = F.toRows();
    const on = (sites) => [...sites].map((p) => [...sites].map((q) => rows[p][q]));
    const pick = (count) => (seed = (seed * 48271) % 2147483647) % count;
    const first = Array.from({ length: n }, (_, i) => i);
    const kinds = {
      lattice: [() => new LatticeWalker(F, first), (w) => w.propose([pick(n)], [pick(120)]), (w) => on(w.sites())],
      rows: [() => new PfaffianUpdater(on(first)), (w, i = pick(n)) => w.propose(i, first.map((j) => (i === j ? 0 : pick(99) / 50 - 1))), (w) => w.matrix()],
    };
    const outcomes = new Set();
    let seed = 1;
    for (const [name, [create, propose, matrixOf]] of Object.entries(kinds)) {
      const step = (w) => Math.abs(propose(w)) > 0.5 && w.accept();
      for (let round = 0; round < 150; round++) {
        const w = create();
        interrupt(() => (pick(500) ? step(w) : w.refactor()), 1 + (round % 3));
        try {
          for (let k = 0; k < 5; k++) step(w);
          const [got, fresh] = [w.logPfaffian(), logPfaffian(matrixOf(w))];
          outcomes.add(name + (got.sign === fresh.sign && Math.abs(got.logAbs - fresh.logAbs) < 1e-8 ? " right" : " wrong"));
        } catch ({ code }) { outcomes.add(name + " " + code); }
      }
    }
    return [...outcomes].sort();`);
  expect(outcomes).toEqual(["lattice BAD_STATE", "lattice right", "rows BAD_STATE", "rows right"]);
});
