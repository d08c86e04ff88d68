// ESLint's recommended rules, for the page's scripts and their tests. `.ci/web` installs the packages.
const globals = require("globals");

module.exports = [
  require("@eslint/js").configs.recommended,
  { files: ["assets/web/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["assets/web/service_worker.js"], languageOptions: { globals: globals.serviceworker } },
  // A test also holds functions that run in the page.
  { files: ["tests/web/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
