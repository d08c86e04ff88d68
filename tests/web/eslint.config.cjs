// ESLint's recommended rules, for the page's scripts. `.ci/web` installs the packages.
module.exports = [
  require("@eslint/js").configs.recommended,
  { files: ["assets/web/*.js"], languageOptions: { sourceType: "script", globals: require("globals").browser } },
];
