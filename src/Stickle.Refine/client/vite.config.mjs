import vue from '@vitejs/plugin-vue';

/** The custom element, as one file with Vue and the styles in it. */
export default {
  plugins: [vue({ features: { customElement: true, optionsAPI: false } })],
  define: { 'process.env.NODE_ENV': '"production"' },
  build: {
    // Older targets get light-dark() rewritten into variables that a page's color-scheme does not set.
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
    lib: { entry: 'element/element.ts', formats: ['iife'], name: 'refine', fileName: () => 'builder.js' },
  },
};
