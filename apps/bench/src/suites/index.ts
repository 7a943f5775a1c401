import { bandSuite, latticeSuite } from "./band";
import { batchSuite } from "./batch";
import {
  canonicalSuite,
  gradientSuite,
  householderSuite,
  reflectionsSuite,
  solveSuite,
} from "./calls";
import { cliffsSuite, gemmSuite, inverseSuite, pfaffianSuite } from "./dense";
import { aztecDigitsSuite, blockSuite, digitsSuite, glassDigitsSuite } from "./digits";
import { exactSuite, modularSuite } from "./exact";
import { leadingSuite, modesSuite, samplingSuite } from "./fermions";
import { algorithmsSuite, sandwichSuite } from "./paper";
import { physicsSuite, singularBatchSuite } from "./physics";
import { aztecSuite, ferromagnetSuite, glassSuite, tilingSuite } from "./planar";
import { growthSuite, memorySuite, startupSuite } from "./process";
import { cubeSuite, sparseMemorySuite, sparseSuite } from "./sparse";
import type { Suite } from "./suite";
import { THREADS_SUITES } from "./threads";
import { updaterSuite } from "./updater";
import { densitySuite, walkersSuite } from "./walkers";

export const SUITES: Readonly<Record<string, Suite>> = {
  pfaffian: pfaffianSuite,
  cliffs: cliffsSuite,
  gemm: gemmSuite,
  inverse: inverseSuite,
  solve: solveSuite,
  gradient: gradientSuite,
  reflections: reflectionsSuite,
  householder: householderSuite,
  canonical: canonicalSuite,
  exact: exactSuite,
  modular: modularSuite,
  algorithms: algorithmsSuite,
  sandwich: sandwichSuite,
  batch: batchSuite,
  physics: physicsSuite,
  singular: singularBatchSuite,
  digits: digitsSuite,
  "aztec-digits": aztecDigitsSuite,
  "glass-digits": glassDigitsSuite,
  block: blockSuite,
  updater: updaterSuite,
  walkers: walkersSuite,
  density: densitySuite,
  leading: leadingSuite,
  sampling: samplingSuite,
  modes: modesSuite,
  band: bandSuite,
  lattice: latticeSuite,
  sparse: sparseSuite,
  cube: cubeSuite,
  "sparse-memory": sparseMemorySuite,
  tiling: tilingSuite,
  ferromagnet: ferromagnetSuite,
  aztec: aztecSuite,
  glass: glassSuite,
  ...THREADS_SUITES,
  memory: memorySuite,
  growth: growthSuite,
  startup: startupSuite,
};
