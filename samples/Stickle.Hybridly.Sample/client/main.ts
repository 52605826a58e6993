import { initializeHybridly } from 'virtual:hybridly/setup'
import DefaultLayout from './default.layout.vue'
import './style.css'

await initializeHybridly({ layout: DefaultLayout })
