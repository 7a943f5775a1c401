// A changelog's lines are the changesets' own words. All packages share one version, so the default's
// lists of updated dependencies would say nothing.
module.exports = {
  getReleaseLine: ({ summary }) => `- ${summary.replaceAll("\n", "\n  ")}`,
  getDependencyReleaseLine: () => "",
};
