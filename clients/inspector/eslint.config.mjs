// scripts/lint says where its tools are. TypeScript finds names that are not defined.
const { default: eslint } = await import(`${process.env.WIAD_NODE_MODULES}/@eslint/js/src/index.js`);

export default [
  eslint.configs.recommended,
  {
    rules: {
      "no-undef": "off",
      eqeqeq: "error",
      "max-len": ["error", 120],
      "prefer-const": "error",
      // Text from a driver stays text.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe"].map((property) => ({ property })),
      ],
    },
  },
];
