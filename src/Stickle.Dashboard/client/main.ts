import { initializeHybridly } from 'virtual:hybridly/setup'
import icon from './shell/icon.svg'
import { requests } from './shell/requests'
import Shell from './shell/Shell.vue'
import './styles/theme.css'
import './styles/base.css'
import './styles/controls.css'
import './styles/tables.css'

document.head.append(Object.assign(document.createElement('link'), { rel: 'icon', href: icon }))

// Not awaited: the views import this module, so they would wait for it as it waits for them.
void initializeHybridly({ layout: Shell, plugins: [requests], progress: false, responseErrorModals: false, devtools: false })
