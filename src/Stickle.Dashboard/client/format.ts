import { shell } from './shell/shell'

export interface AttributeInfo {
  name: string
  label: string
  type: 'text' | 'number' | 'boolean' | 'date' | 'dateTime'
  format: 'none' | 'currency' | 'percent'
}

// The words are English, and the order of day and month follows the reader where that is English too.
const locale = navigator.languages.find(language => /^en(-[A-Z]{2})?$/.test(language)) ?? 'en-GB'

const numbers = (options: Intl.NumberFormatOptions) => new Intl.NumberFormat(locale, options).format

const usual = numbers({ maximumFractionDigits: 2 })
const tiny = numbers({ maximumSignificantDigits: 3 })

export const number = (value: number) => Math.abs(value) < 1 ? tiny(value) : usual(value)
export const compact = numbers({ notation: 'compact', maximumSignificantDigits: 3 })
export const money = numbers({ minimumFractionDigits: 2, maximumFractionDigits: 2 })
export const percent = numbers({ style: 'percent', maximumFractionDigits: 1 })

export const numberAs = (format?: AttributeInfo['format']) => format === 'currency' ? money : format === 'percent' ? percent : number

const formats = new Map<string, Intl.DateTimeFormat>()

function dates(options: Intl.DateTimeFormatOptions) {
  const key = JSON.stringify(options)
  return formats.get(key) ?? formats.set(key, new Intl.DateTimeFormat(locale, options)).get(key)!
}

// A zone that the browser does not know is shown as UTC, and says so.
function zoned(options: Intl.DateTimeFormatOptions) {
  try {
    return dates({ ...options, timeZone: shell.value.zone })
  } catch {
    return dates({ ...options, timeZone: 'UTC' })
  }
}

const dayParts = { day: 'numeric', month: 'short', year: 'numeric' } as const

export const isDay = (text: string) => text.length === 10

/** A day such as 2026-03-31, or the day of an instant in the database's zone. */
export const day = (text: string, parts: Intl.DateTimeFormatOptions = dayParts) =>
  (isDay(text) ? dates({ ...parts, timeZone: 'UTC' }) : zoned(parts)).format(new Date(text))

export const dayRange = (first: string, last: string) =>
  dates({ ...dayParts, timeZone: 'UTC' }).formatRange(new Date(first), new Date(last))

export const addDays = (text: string, days: number) => new Date(Date.parse(text) + days * 86_400_000).toISOString().slice(0, 10)

export const dateTime = (instant: string) =>
  zoned({ ...dayParts, hour: 'numeric', minute: '2-digit', timeZoneName: 'short' }).format(new Date(instant))

export const timeOfDay = (instant: string) =>
  zoned({ hour: 'numeric', minute: '2-digit', second: '2-digit', timeZoneName: 'short' }).format(new Date(instant))

const relative = new Intl.RelativeTimeFormat(locale)
const units = [['day', 86_400], ['hour', 3600], ['minute', 60]] as const

/** "5 minutes ago", or the day once that is more than a month away. */
export function ago(instant: string, now = Date.now()) {
  const seconds = (Date.parse(instant) - now) / 1000
  const unit = units.find(([, length]) => Math.abs(seconds) >= length)
  return !unit ? 'just now' : Math.abs(seconds) > 30 * 86_400 ? day(instant) : relative.format(Math.trunc(seconds / unit[1]), unit[0])
}

export function duration(seconds: number) {
  const [unit, length] = units.find(([, least]) => seconds >= least) ?? ['second', 1]
  return numbers({ style: 'unit', unit, unitDisplay: 'long', maximumFractionDigits: 0 })(seconds / length)
}

/** An attribute's value, or its stored text, as a person reads it. What does not fit the type is shown as it is. */
export function attributeValue(value: unknown, attribute?: Partial<AttributeInfo>) {
  if (value === null || value === undefined) {
    return ''
  }

  const text = typeof value === 'object' ? JSON.stringify(value) : String(value)
  switch (attribute?.type) {
    case 'number':
      return text.trim() && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? numberAs(attribute.format)(Number(text)) : text
    case 'boolean':
      return text === 'true' ? 'Yes' : text === 'false' ? 'No' : text
    case 'date':
    case 'dateTime':
      return !/^\d{4}-\d\d-\d\d/.test(text) || Number.isNaN(Date.parse(text)) ? text : isDay(text) ? day(text) : dateTime(text)
    default:
      return text
  }
}
