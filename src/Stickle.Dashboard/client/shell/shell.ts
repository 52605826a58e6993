import { useProperty } from '@hybridly/vue'

export interface ModelInfo {
  name: string
  /** As in "User". */
  label: string
  /** As in "Users". */
  plural: string
}

/** What the server sends with every page. */
export interface ShellInfo {
  models: ModelInfo[]
  /** The database's zone, in which every day and time is shown. */
  zone: string
  canChange: boolean
  notice: string | null
}

export const shell = useProperty<ShellInfo>('shell')

export const modelNamed = (name: string): ModelInfo =>
  shell.value.models.find(model => model.name === name) ?? { name, label: name, plural: name }

/** "user" or "users", to follow a number. */
export const nounFor = (model: string, count = 2) => modelNamed(model)[count === 1 ? 'label' : 'plural'].toLowerCase()
