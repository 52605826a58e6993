// Generated from the C# view models. To update it, run the tests with UPDATE_TYPES=1.

export interface ContactData {
  id: number
  name: string
  stage: Stage
  score: number | null
}

export interface ContactPage {
  contact: ContactData
  total: number
  rank?: number
  peers?: string[]
}

export interface ContactsPage {
  contacts: Table<ContactData, "length-aware">
}

export interface SearchPage {
  contacts: Paginator<ContactData>
  refinements: Refinements
}

export type Stage = "lead" | "customer"

export interface StagesPage {
  leads: Table<Record<string, unknown>, "cursor">
  customers: Table<Record<string, unknown>, "cursor">
}
