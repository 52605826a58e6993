import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default [
  { ignores: ['**/bin/', '**/obj/', 'artifacts/'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  ...vue.configs['flat/essential'],
  { rules: { 'eqeqeq': 'error', 'no-var': 'error', 'prefer-const': 'error', '@typescript-eslint/no-shadow': 'error' } },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.vue'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: typescript.parser } },
    // A view is named by its path, and users' text is never markup.
    rules: { 'vue/multi-word-component-names': 'off', 'vue/no-v-html': 'error' },
  },
  {
    // It is served as written, so this is the newest syntax that a visitor's browser needs.
    files: ['**/stickle.js'],
    languageOptions: { ecmaVersion: 2021, sourceType: 'script', globals: globals.browser },
    rules: { 'no-eval': 'error', 'no-implicit-globals': 'error', 'no-new-func': 'error' },
  },
];
