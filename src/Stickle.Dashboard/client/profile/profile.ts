import type { AttributeInfo } from '../format'

export interface Subject {
  key: string
  name: string
  hasRow: boolean
  isErased: boolean
}

export interface Activity {
  today: string
  /** Only the days with activity, in order. */
  days: { date: string, events: number, sessions: number, value: number }[]
  events: { name: string, count: number }[]
}

export interface AttributeHistory {
  attribute: AttributeInfo
  /** Latest first. */
  changes: { at: string, value: unknown }[]
  isCut: boolean
}

export interface Standing {
  name: string
  title: string
  isMember: boolean
  isArchived: boolean
  stays: { enteredAt: string, exitedAt: string | null }[]
}

export interface Reason {
  kind: 'condition' | 'all' | 'any' | 'not' | 'related'
  description: string
  matches: boolean
  actual: string | null
  parts: Reason[]
}

export interface SegmentReason {
  segment: string
  isMember: boolean
  isOutOfDate: boolean
  reason: Reason
}

export interface Entry {
  at: string
  kind: 'event' | 'request'
  name: string
  value: number | null
  properties: Record<string, unknown> | null
  session: { startedAt: string, endedAt: string } | null
}

export interface Timeline {
  items: Entry[]
  next: string | null
  isLatest: boolean
}

export interface MemberList {
  model: string
  total: number
  page: number
  perPage: number
  attributes: AttributeInfo[]
  rows: { key: string, name: string, values: unknown[], lastActive: string | null }[]
  aggregates: { attribute: AttributeInfo, figures: Record<'count' | 'sum' | 'avg' | 'min' | 'max', number> }[]
}
