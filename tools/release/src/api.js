// Compares each library's public declarations with its report in ../api, or with --update rewrites it.
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { LIBRARIES, ROOT } from "./packages.js";

const isUpdate = process.argv.includes("--update");
const silent = { logLevel: "none" };

for (const { name, folder } of LIBRARIES) {
  const entry = join(folder, "dist/index.d.ts");
  const compilerOptions = { module: "nodenext", lib: ["es2023", "dom"], types: [], strict: true };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFileName: name.replace("@ltlt/", ""),
        reportFolder: join(ROOT, "tools/release/api"),
        reportTempFolder: join(ROOT, "tools/release/generated"),
        // A type that a public signature uses is public, whether it is exported or not.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        extractorMessageReporting: { default: silent },
        tsdocMessageReporting: { default: silent },
      },
    },
  });
  const result = Extractor.invoke(config, {
    localBuild: isUpdate,
    printApiReportDiff: !isUpdate,
    messageCallback(message) {
      // Its advice to copy a file by hand gives way to ours.
      message.handled = /^console-(preamble|compiler-version|api-report-not-copied)/.test(
        message.messageId,
      );
    },
  });
  if (result.errorCount > 0 || (result.apiReportChanged && !isUpdate)) {
    console.error(`${name}: the API differs from its report. If you mean it: pnpm api:update`);
    process.exitCode = 1;
  } else {
    console.log(`${name}: the API matches its report`);
  }
}
