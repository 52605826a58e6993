import vue from '@vitejs/plugin-vue'
import hybridly from '../../../src/Stickle.Hybridly/vite/index.mjs'

export default {
  plugins: [vue(), hybridly({ namespaces: { reports: 'reports' } })],
}
