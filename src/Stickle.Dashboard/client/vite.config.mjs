import vue from '@vitejs/plugin-vue'
import hybridly from '../../Stickle.Hybridly/vite/index.mjs'

export default {
  plugins: [vue(), hybridly()],
  build: { reportCompressedSize: false },
}
