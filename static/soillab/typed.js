// What a person, a balance or a spreadsheet types, made into what a cell stores.

const DAY_FIRST = /^(\d\d?)(?: ?[/.,-] ?| )(\d\d?)(?:(?: ?[/.,-] ?| )(\d{4}|\d\d)?)?$/;
const LONGEST_WAIT = 8; // years, for a 29 February
const DECIMAL_MARK = document.documentElement.lang === "en" ? "." : ",";

// A weight with its flags, sign and unit: "ST,GS,+0035.42 g" (A&D), "N +   35.42 g" (Sartorius), "35.42 g N" (Ohaus).
// One marked unstable, by "US", "S D" or "?", does not match.
const WEIGHT = /^((?:(?:ST|GS|NT|[NGS])[\s,]+)*)([+-]?)\s*0*(\d[\d.,]*)(?:\s*([^\s\d]+)(?:\s+(?:[NG]|NET))?)?$/;
// Sartorius marks an unstable weight only by spaces where its unit would be.
const NO_UNIT = /^(?:[NG]\s+[+-]?\s*\d[\d.,]*\s*|[+-]\s+\d[\d.,]*\s*|[+-]?\s*\d[\d.,]* {3,})$/;

/** Neither database stores a control character or half a surrogate pair. */
export const storable = (text) => text.replace(/\p{Cc}/gu, " ").replace(/\p{Cs}/gu, "\ufffd");

/** A plain decimal with the reader's own mark. Anything else stays as it is. */
export const localNumber = (text) => (/^[+-]?\d*[.,]\d+$/.test(text) ? text.replace(/[.,]/, DECIMAL_MARK) : text);

/** A date typed day first, as the server stores it, or null. As in labsite/dates.py, no year means the last such day. */
export function isoDate(typed, today = new Date()) {
  const [, day, month, year] = typed.trim().match(DAY_FIRST) ?? [];
  const inYear = (full) => {
    const date = new Date(full, month - 1, day);
    const real = full > 1900 && date.getMonth() === month - 1 && date.getDate() === Number(day);
    return real && (year || date <= today) ? `${full}-${month.padStart(2, "0")}-${day.padStart(2, "0")}` : null;
  };
  if (!day) return null;
  if (year) return inYear(Number(year) + (year.length === 4 ? 0 : year >= 70 ? 1900 : 2000));
  const years = Array.from({ length: LONGEST_WAIT + 1 }, (_, back) => today.getFullYear() - back);
  return years.map(inYear).find(Boolean) ?? null;
}

/** The bare figure of a stable weight in this unit. Any other line stays no number, so that it shows as an error. */
export function withoutBalanceNoise(text, unit) {
  const line = text.replace(/(\d[.,]?)\[(\d+)\]/, "$1$2"); // a digit that is not verified for trade
  if (NO_UNIT.test(line)) return `${text.trim()} ?`;
  const [, flags, sign, figure, sent] = line.trim().match(WEIGHT) ?? [];
  if (!figure || !/[^\d.,-]/.test(line.trim())) return text;
  return (sent ? sent === unit : !flags || flags.includes("ST")) ? sign.replace("+", "") + figure : text;
}

export function rowsOf(text) {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").split("\n");
  return lines.map((line) => line.split("\t").map((value) => value.trim()));
}
