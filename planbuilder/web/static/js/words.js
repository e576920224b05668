// The page's language: wording and numbers.

export const locale = { language: "en", words: {} };

export function t(key, values = {}) {
  return (locale.words[key] ?? key).replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

export function fixed(value, decimals) {
  const digits = value.toFixed(decimals).replace("-", "−");
  return locale.language === "ru" ? digits.replace(".", ",") : digits;
}
