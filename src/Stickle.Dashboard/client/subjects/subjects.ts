import type { AttributeInfo } from '../format'

export interface SubjectLine {
  key: string
  name: string
  /** In the order of the page's attributes. */
  values: unknown[]
  joinedAt: string | null
  activity: { events: number, value: number | null, lastDay: string | null } | null
}

export interface SubjectPage {
  attributes: AttributeInfo[]
  rows: SubjectLine[]
  total: number
  /** From 1. */
  page: number
  perPage: number
  /** "key", "joined", "active", "events", "value", or "@" and an attribute's name. A minus in front turns it round. */
  sort: string
  search: string
}
